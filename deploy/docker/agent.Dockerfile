# From the repository's root: docker build -f deploy/docker/agent.Dockerfile -t pmtu-agent .
FROM mcr.microsoft.com/dotnet/sdk:10.0 AS build
RUN apt-get update && apt-get install -y --no-install-recommends gcc libc6-dev
WORKDIR /source
COPY . .
RUN dotnet publish src/Agent -c Release -o /out && rm -f /out/*.dbg /out/*.pdb

FROM mcr.microsoft.com/dotnet/runtime-deps:10.0
COPY --from=build /out /opt/pmtu-agent
# A container's capabilities reach a user other than root only through the file.
RUN apt-get update && apt-get install -y --no-install-recommends libcap2-bin && rm -rf /var/lib/apt/lists/* \
    && setcap cap_net_raw=ep /opt/pmtu-agent/pmtu-agent \
    && install -d -m 0700 -o "$APP_UID" -g "$APP_UID" /var/lib/pmtu-agent
ENV PATH=/opt/pmtu-agent:$PATH PMTU_STATE_DIR=/var/lib/pmtu-agent
USER $APP_UID
VOLUME /var/lib/pmtu-agent
# Proves that probing works here. The server is what reports an agent that has fallen silent.
HEALTHCHECK --interval=30s CMD ["env", "-i", "/opt/pmtu-agent/pmtu-agent", "probe", "127.0.0.1"]
ENTRYPOINT ["pmtu-agent"]
CMD ["run"]
