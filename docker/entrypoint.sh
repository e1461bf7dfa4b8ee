#!/bin/sh
# numba wants a cache that it can write to, and the image may be mounted read-only.
set -e
mkdir -p "$NUMBA_CACHE_DIR"
cp -R /opt/twinline/kernels/. "$NUMBA_CACHE_DIR"

if [ "${1-}" = twinline ]; then shift; fi
exec twinline "$@"
