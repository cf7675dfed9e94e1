# Builds and runs a Rust program against the output of `cargo package`, and against a git URL.
. tests/hosts/snapshot.bash
needs git
snapshot "$WORK/origin"
git clone -q "file://$WORK/origin" "$WORK/clone"
outside=$(mktemp -d)
trap 'rm -rf "$outside"' EXIT

# A copy of the built dependencies, as another build of fesra would overwrite the libraries under test.
export CARGO_TARGET_DIR=$outside/target
mkdir -p "$CARGO_TARGET_DIR/release"
tar -C "$RELEASE" --format=posix --exclude='*fesra*' -cf - .fingerprint build deps | tar -C "$CARGO_TARGET_DIR/release" -xf -
(cd "$WORK/clone" && cargo package --no-verify)
tar -C "$outside" -xzf "$CARGO_TARGET_DIR"/package/fesra-*.crate
rm -rf "$WORK/clone"

mkdir -p "$outside/host/src"
cp examples/first_beta.rs "$outside/host/src/main.rs"
for source in "path = \"$(echo "$outside"/fesra-*)\"" "git = \"file://$WORK/origin\""; do
    cp Cargo.lock "$outside/host"
    cat >"$outside/host/Cargo.toml" <<END
[package]
name = "host"
edition = "2024"

[dependencies]
fesra = { $source }

[profile.release.package.fesra]
opt-level = 0
END
    (cd "$outside/host" && cargo run --release) | grep -x 'beta = 2.0000'
done
