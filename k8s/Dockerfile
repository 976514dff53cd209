# One image for the job and every command. The context is the folder that holds the archive:
#   mvn package -DskipTests
#   docker build -f k8s/Dockerfile -t rotorstream:0.1.0 packages/archive/target
ARG FLINK_IMAGE=flink:2.2.1-java17

FROM ${FLINK_IMAGE} AS unpacked
ADD rotorstream-0.1.0.tar.gz /unpacked/

FROM ${FLINK_IMAGE}
COPY --from=unpacked /unpacked/rotorstream-0.1.0 /opt/rotorstream
ENV PATH=/opt/rotorstream/bin:${PATH}
# Flink's user, by number, since Kubernetes cannot tell from a name that it is not root.
USER 9999:9999
