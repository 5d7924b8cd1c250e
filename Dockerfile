FROM mcr.microsoft.com/dotnet/sdk:10.0 AS build
WORKDIR /source

# The project files come first, so that the restored packages are cached until one of them changes.
COPY global.json Directory.Build.props Directory.Packages.props ./
COPY src/Solver/Solver.csproj src/Solver/
COPY src/Api/Api.csproj src/Api/
RUN dotnet restore src/Api

COPY .editorconfig ./
COPY src/ src/
COPY examples/requests/ examples/requests/
RUN dotnet publish src/Api --configuration Release --no-restore --output published

FROM mcr.microsoft.com/dotnet/aspnet:10.0
WORKDIR /app
COPY --from=build /source/published/ ./
RUN install --directory --owner=$APP_UID --group=$APP_UID --mode=700 /data
USER $APP_UID
ENV ASPNETCORE_HTTP_PORTS=8080
ENV LpService__DataDirectory=/data
VOLUME /data
EXPOSE 8080

# The base image has no HTTP client, but its shell can open a socket.
HEALTHCHECK --interval=15s --timeout=10s --start-period=30s CMD ["bash", "-c", \
    "exec 3<>/dev/tcp/127.0.0.1/$ASPNETCORE_HTTP_PORTS && printf 'GET /health/ready HTTP/1.0\\r\\n\\r\\n' >&3 && head -n 1 <&3 | grep -q ' 200 '"]
ENTRYPOINT ["dotnet", "LpService.dll"]
