# PyInstaller's recipe. build_bundle.py writes the icons and the version first, and then runs this.
import sys
from pathlib import Path

from PyInstaller.utils.hooks import collect_dynamic_libs

root = Path(SPECPATH).parent.parent
sys.path.insert(0, str(root / "packaging"))
from unused import is_unused, unused_modules

build = root / "build"
version = (build / "version.txt").read_text("utf-8")
icon = str(build / f"aisle-designer.{'ico' if sys.platform == 'win32' else 'png'}")


def version_information(program, description):
    """What Windows shows under Properties, in Open With and in the Task Manager."""
    if sys.platform != "win32":
        return None
    from PyInstaller.utils.win32 import versioninfo as info

    numbers = (*map(int, version.split(".")), 0)
    texts = {
        "ProductName": "Aisle Designer",
        "ProductVersion": version,
        "FileDescription": description,
        "FileVersion": version,
        "OriginalFilename": f"{program}.exe",
    }
    english_unicode = info.StringTable("040904B0", [info.StringStruct(*t) for t in texts.items()])
    return info.VSVersionInfo(
        info.FixedFileInfo(filevers=numbers, prodvers=numbers),
        [
            info.StringFileInfo([english_unicode]),
            info.VarFileInfo([info.VarStruct("Translation", [0x0409, 0x04B0])]),
        ],
    )


analysis = Analysis(
    ["start.py"],
    pathex=[str(root)],
    # The DWG reader is loaded by its path. Where it is not installed, this finds nothing.
    binaries=collect_dynamic_libs("acadsharp_native", search_patterns=["*.so", "*.dylib", "*.dll"]),
    datas=[
        (str(root / "resources"), "designer/resources"),
        (str(root / "docs"), "designer/docs"),
    ],
    excludes=unused_modules(root / "designer"),
)
binaries, datas = (
    [(name, source, kind) for name, source, kind in files if not is_unused(name, source)]
    for files in (analysis.binaries, analysis.datas)
)
# An editable install's own metadata has the version of the day that it was installed.
datas = [entry for entry in datas if not entry[0].startswith("aisle_designer-")]
datas.append((f"aisle_designer-{version}.dist-info/METADATA", str(build / "METADATA"), "DATA"))
code = PYZ(analysis.pure)
programs = [
    EXE(
        code,
        analysis.scripts,
        exclude_binaries=True,
        name=name,
        console=console,
        icon=icon,
        upx=False,
        version=version_information(name, description),
    )
    for name, description, console in [
        ("aisle-designer-window", "Aisle Designer", False),
        ("aisle-designer", "Aisle Designer commands", True),
    ]
]
folder = COLLECT(*programs, binaries, datas, name="aisle-designer")
if sys.platform == "darwin":
    design = "aisle-designer.design"
    BUNDLE(
        folder,
        name="Aisle Designer.app",
        icon=icon,
        version=version,
        bundle_identifier="aisle-designer.app",
        info_plist={
            "CFBundleExecutable": "aisle-designer-window",
            "LSBackgroundOnly": False,
            "UTExportedTypeDeclarations": [
                {
                    "UTTypeIdentifier": design,
                    "UTTypeDescription": "Aisle Designer design",
                    "UTTypeConformsTo": ["public.plain-text"],
                    "UTTypeTagSpecification": {"public.filename-extension": ["aisles"]},
                }
            ],
            "CFBundleDocumentTypes": [
                {
                    "CFBundleTypeName": "Aisle Designer design",
                    "CFBundleTypeRole": "Editor",
                    "LSHandlerRank": "Owner",
                    "LSItemContentTypes": [design],
                },
                {
                    "CFBundleTypeName": "TOML file",
                    "CFBundleTypeRole": "Editor",
                    "LSHandlerRank": "Alternate",
                    "CFBundleTypeExtensions": ["toml"],
                },
            ],
        },
    )
