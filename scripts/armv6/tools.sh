# shellcheck shell=bash disable=SC2034 # The scripts beside this one use the variables.
# Where the ARMv6 tools are kept.
target=$(realpath -m "${CARGO_TARGET_DIR:-$(dirname "${BASH_SOURCE[0]}")/../../target}")
zig_version=0.15.2
zig_folder=$target/zig-$zig_version
zig=$zig_folder/ziglang/zig
libraries=$target/armv6-libraries
export ZIG_GLOBAL_CACHE_DIR=$zig_folder/cache ZIG_LOCAL_CACHE_DIR=$zig_folder/cache
