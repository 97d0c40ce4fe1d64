# Regenerates the paper's figures and the report, into the folder results/ of the host:
#
#   podman build -t slpbench .
#   mkdir -p results && podman run --rm -v "$PWD/results:/slpbench/results" slpbench
#
# Docker also needs -f Containerfile. Arguments after the image's name go to run_all.sh, such as --quick.
FROM debian:12
COPY . /slpbench
WORKDIR /slpbench
RUN rm -rf build results && ./run_all.sh build
ENTRYPOINT ["./run_all.sh"]
