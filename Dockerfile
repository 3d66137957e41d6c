ARG BUILDER=docker.io/library/rust:1-slim

FROM ${BUILDER} AS build
WORKDIR /src
COPY . .
# Naming the target keeps the static flag away from the build's own macros, which must be dynamic.
RUN target="$(rustc --print host-tuple)" \
    && RUSTFLAGS="-C target-feature=+crt-static" cargo build --release --locked --target "$target" \
    && cp "target/$target/release/maitre" /maitre

FROM scratch
COPY --from=build /maitre /maitre
USER 65532:65532
ENV MAITRE_BIND=[::]:8080
EXPOSE 8080
HEALTHCHECK --interval=30s --timeout=5s CMD ["/maitre", "--health-check"]
ENTRYPOINT ["/maitre"]
