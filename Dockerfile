FROM python:3.11-slim AS build

RUN python3 -m venv /opt/twinline/venv
ENV PATH=/opt/twinline/venv/bin:$PATH
WORKDIR /src
COPY . .
RUN --mount=type=cache,target=/root/.cache/pip pip install -c requirements.lock .

# Kernels for no CPU in particular, so that the image starts warm on any host of its architecture.
ENV NUMBA_CPU_NAME=generic NUMBA_CACHE_DIR=/opt/twinline/kernels
RUN python docker/compile_kernels.py \
    && install -D -m 644 -t /opt/twinline/lab \
        scl/stations/calero.scd twinline/files/scenarios/calero.toml \
    && install -m 755 docker/entrypoint.sh /opt/twinline/


FROM python:3.11-slim

COPY --from=build /opt/twinline /opt/twinline
ENV PATH=/opt/twinline/venv/bin:$PATH \
    NUMBA_CPU_NAME=generic \
    NUMBA_CACHE_DIR=/tmp/kernels \
    MPLCONFIGDIR=/tmp/matplotlib
WORKDIR /opt/twinline/lab

# No USER: Docker passes added capabilities only to uid 0. The compose file drops all the others.
ENTRYPOINT ["/opt/twinline/entrypoint.sh"]
CMD ["--help"]
