#!/usr/bin/env bash
# Runs every fuzz target in turn, and exits 1 if any finds a failure.
#
#   tools/fuzz.sh [TIME [FLAG...]]     TIME for each, 2m by default; flags go to go test
set -uo pipefail
cd "$(dirname "$0")/.." || exit 2

status=0
while IFS=: read -r file target; do
	echo "== $(dirname "$file") ${target#func }"
	go test "$(dirname "$file")" -run '^$' -fuzz "^${target#func }\$" -fuzztime "${1:-2m}" -fuzzminimizetime 5s "${@:2}" </dev/null || status=1
done < <(grep -ro --include='*_test.go' '^func Fuzz[A-Za-z0-9]*' . | sort)
exit $status
