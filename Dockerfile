# Builds Turnpike from source. Any images with Maven and a JDK, and with a JRE and bash, will do.
ARG BUILDER_IMAGE=maven:3.9-eclipse-temurin-17
ARG RUNTIME_IMAGE=eclipse-temurin:17-jre

FROM ${BUILDER_IMAGE} AS build
WORKDIR /src
COPY . .
RUN mvn -B -q -Dquick -pl cli -am package \
 && mkdir -p /opt/turnpike \
 && cp -R cli/target/lib /opt/turnpike/lib \
 && cp -R cli/src/main/sh /opt/turnpike/bin \
 && cp deploy/docker/healthcheck /opt/turnpike/bin/ \
 && chmod -R a+rX /opt/turnpike && chmod a+x /opt/turnpike/bin/turnpike /opt/turnpike/bin/healthcheck

FROM ${RUNTIME_IMAGE}
COPY --from=build /opt/turnpike /opt/turnpike
ENV PATH=/opt/turnpike/bin:$PATH \
    TURNPIKE_CACHE=/opt/turnpike/cache \
    TURNPIKE_TOKEN_FILE=/token/token \
    TURNPIKE_JAVA_OPTS=-XX:MaxRAMPercentage=70
RUN turnpike --prepare && mkdir /data /token && chown 10001:10001 /data /token
USER 10001:10001
WORKDIR /tmp
EXPOSE 7470 7471
HEALTHCHECK --interval=5s --timeout=5s --start-period=60s CMD ["healthcheck", "7471", "/readyz"]
ENTRYPOINT ["turnpike"]
CMD ["master", "--host=0.0.0.0", "--http-port=7471", "--data=/data"]
