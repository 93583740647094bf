# The image that MLproject names. From the repository's top folder:
#   docker build -f deploy/chap/Dockerfile -t fudan-ccdc:latest .
FROM mcr.microsoft.com/dotnet/sdk:10.0 AS build
WORKDIR /source
COPY .editorconfig Directory.Build.props Directory.Packages.props global.json README.md ./
COPY models models
COPY src src
RUN dotnet publish src/Cli -c Release -r linux-x64 --self-contained false -o /app

FROM mcr.microsoft.com/dotnet/runtime:10.0
COPY --from=build /app /opt/fudan-ccdc
RUN ln -s /opt/fudan-ccdc/FudanCcdc.Cli /usr/local/bin/fudan-ccdc
