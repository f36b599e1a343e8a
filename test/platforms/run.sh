#!/usr/bin/env bash
# Tests the built package on Node 24, Bun, Deno and workerd, inside Express and Fastify, and in Chromium.
# It needs `npm ci` to have run at the root, and installs the rest. Arguments go to vitest.
set -euo pipefail
cd "$(dirname "$0")"

# The install scripts put each runtime's binary in place.
npm ci --include=dev --include=optional --ignore-scripts=false
for runtime in node bun deno workerd; do "node_modules/.bin/$runtime" --version; done

if [ -z "${CHROMIUM:-}" ] && ! command -v chromium >/dev/null; then
  if ! command -v apt-get >/dev/null; then
    echo "Install Chromium, or set CHROMIUM to the path of its binary." >&2
    exit 1
  fi
  as_root=$([ "$(id -u)" = 0 ] || echo sudo)
  $as_root apt-get update -qq
  $as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends chromium
fi
export CHROMIUM="${CHROMIUM:-$(command -v chromium)}"

cd ../..
vitest=node_modules/vitest/vitest.mjs
node "$vitest" run --config test/platforms/vitest.config.ts "$@"
# The Node adapter leans on details of node:http, so its own tests run on the newer Node too.
test/platforms/node_modules/.bin/node "$vitest" run --config test/vitest.config.ts test/runtime/adapters test/runtime/websocket
