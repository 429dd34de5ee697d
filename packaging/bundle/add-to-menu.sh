#!/bin/sh
# Adds this copy of Aisle Designer to your applications menu, and has it open .aisles files.
# Run it again if you move the folder.
set -eu
here=$(cd "$(dirname "$0")" && pwd)
data=${XDG_DATA_HOME:-$HOME/.local/share}
icons=$data/icons/hicolor/512x512/apps
mkdir -p "$data/applications" "$data/mime/packages" "$icons"
{
  grep -v '^Exec=' "$here/aisle-designer.desktop"
  printf 'Exec="%s/aisle-designer-window" %%f\n' "$here"
} > "$data/applications/aisle-designer.desktop"
cp "$here/aisle-designer.png" "$icons"
cp "$here/aisle-designer.xml" "$data/mime/packages"
echo "Wrote $data/applications/aisle-designer.desktop"
if ! { update-mime-database "$data/mime" && update-desktop-database "$data/applications"; }; then
  echo "For designs to open with a double click, install shared-mime-info and" \
    "desktop-file-utils, and run this again." >&2
fi
