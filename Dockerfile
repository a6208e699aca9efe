ARG SDK_IMAGE=mcr.microsoft.com/dotnet/sdk:10.0
ARG RUNTIME_IMAGE=mcr.microsoft.com/dotnet/aspnet:10.0

FROM ${SDK_IMAGE} AS build
WORKDIR /source
COPY global.json .editorconfig Directory.*.props README.md ./
COPY src/ src/
RUN dotnet publish src/Worker --use-current-runtime --self-contained false -p:PublishReadyToRun=true --disable-build-servers --output /app

FROM ${RUNTIME_IMAGE}
# Schedules are in local time, which needs tzdata.
RUN if [ ! -e /usr/share/zoneinfo/Europe/Rome ]; then \
      apt-get update && DEBIAN_FRONTEND=noninteractive apt-get install -y --no-install-recommends tzdata && rm -rf /var/lib/apt/lists/*; \
    fi \
 && groupadd --gid 9740 epinet && useradd --uid 9740 --gid epinet --home-dir /var/lib/epinet --shell /usr/sbin/nologin epinet \
 && install -d -o epinet -g epinet /var/lib/epinet \
 && mkdir -p /etc/epinet /usr/local/bin && ln -s /opt/epinet/epinet /usr/local/bin/epinet
COPY --from=build /app /opt/epinet
ENV EPINET_OUT=/var/lib/epinet/out EPINET_STATE=/var/lib/epinet/state EPINET_LISTEN=0.0.0.0:9740 DOTNET_EnableDiagnostics=0
USER 9740:9740
WORKDIR /var/lib/epinet
VOLUME /var/lib/epinet
EXPOSE 9740
HEALTHCHECK --interval=30s --timeout=10s --start-period=20s CMD ["epinet", "health"]
ENTRYPOINT ["epinet"]
CMD ["serve", "--config", "/etc/epinet"]
