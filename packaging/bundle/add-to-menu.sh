#!/bin/sh
# Adds this copy of Aisle Designer to your applications menu. Run it again if you move the folder.
set -eu
here=$(cd "$(dirname "$0")" && pwd)
menu=${XDG_DATA_HOME:-$HOME/.local/share}/applications
mkdir -p "$menu"
{
  grep -v -e '^Exec=' -e '^Icon=' "$here/aisle-designer.desktop"
  printf 'Exec="%s/aisle-designer-window" %%f\nIcon=%s/aisle-designer.png\n' "$here" "$here"
} > "$menu/aisle-designer.desktop"
echo "Wrote $menu/aisle-designer.desktop"
