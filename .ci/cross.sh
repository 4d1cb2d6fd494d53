# What .ci/windows, .ci/macos and .ci/arm share.
set -euo pipefail
cd "$(dirname "$0")/.."
export CGO_ENABLED=0

# Unoptimised code compiles in half the time. Every command for a target must have the same
# flags, or the target is compiled again.
quickly=(-gcflags='all=-N -l -dwarf=false' -ldflags='-s -w')
libraries=$PWD/can/adapter/testdata/libraries

work=$(mktemp -d)
trap 'kill $(jobs -p) 2>/dev/null || true; rm -rf "$work"' EXIT

fail() {
	echo "$0: $*" >&2
	exit 1
}

# expect STATUS PATTERN COMMAND... wants an exit status, and output that fits a pattern of grep -E.
expect() {
	local status=0
	"${@:3}" >"$work/out" 2>&1 </dev/null || status=$?
	[ $status = "$1" ] && grep -Eq -- "$2" "$work/out" ||
		fail "${*:3}: want exit status $1 and $2, got $status and:"$'\n'"$(cat "$work/out")"
}

# serve SCENARIO starts a simulated car on loopback with $hvdiag, and sets $source and $port.
serve() {
	local said
	said=$(mktemp -p "$work")
	"${hvdiag[@]}" sim serve "$1" --listen 127.0.0.1:0 >"$said" 2>&1 </dev/null &
	for _ in {1..300}; do
		if source=$(grep -Eom1 'socketcand://127.0.0.1:[0-9]+/can0' "$said"); then
			port=${source##*:} port=${port%/*}
			return
		fi
		sleep 0.1
	done
	fail "sim serve did not start: $(cat "$said")"
}

# vet_own SYSTEM vets the packages that have files which Linux leaves out.
vet_own() {
	local files='{{range .GoFiles}}{{$.ImportPath}} {{.}}{{"\n"}}{{end}}' packages
	packages=$(comm -13 <(go list -f "$files" ./... | sort) <(GOOS=$1 go list -f "$files" ./... | sort) | cut -d' ' -f1 | uniq)
	GOOS=$1 go vet "${quickly[@]}" $packages
}

# passed FILE NAME... wants each of the tests to have passed, in the output of go test -v.
passed() {
	for name in "${@:2}"; do
		grep -q -- "--- PASS: $name" "$1" || fail "$name did not run"
	done
}
