# shellcheck shell=bash
# Sourced by scripts/test-web and scripts/check-web, at the top of the repository.
# shellcheck source=scripts/packages.sh
. scripts/packages.sh

# The type checker's configuration names this folder too.
tools=$PWD/target/web-tools

# Installs the locked npm packages, unless they are there already.
need_web_tools() {
    command -v npm >/dev/null || need_packages nodejs npm
    if [ "$(node -p 'parseInt(process.versions.node)')" -lt 18 ]; then
        echo "Node.js 18 or later is needed; this is $(node --version)" >&2
        return 1
    fi
    ! cmp -s tests/web/browser/package-lock.json "$tools/installed.json" || return 0
    mkdir -p "$tools"
    cp tests/web/browser/package{,-lock}.json "$tools"
    npm ci --prefix "$tools" --ignore-scripts --no-audit --no-fund --no-update-notifier --loglevel error >&2
    cp "$tools/package-lock.json" "$tools/installed.json"
}
