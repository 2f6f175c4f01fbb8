#!/usr/bin/env bash
# code-server's own install script downloads binaries, so its parts are installed and built here instead. Needs Node 20.
set -euo pipefail
cd "$(dirname "$0")"

npm ci --ignore-scripts
server=$PWD/node_modules/code-server
(cd "$server/lib/vscode" && npm install --omit=dev --ignore-scripts)
(cd "$server/lib/vscode/extensions" && npm install --omit=dev --ignore-scripts)
npm rebuild argon2 --ignore-scripts=false
for addon in @vscode/spdlog native-watchdog; do
  (cd "$server/lib/vscode/node_modules/$addon" && npm exec --call 'node-gyp rebuild')
done
