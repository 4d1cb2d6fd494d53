#!/usr/bin/env bash
# Measures reading logs, on a real capture repeated to FRAMES frames, and prints Markdown tables.
#
#   tools/bench-logs.sh [speed] [start] [memory]      all by default
#
#   speed    check and decode beside can-utils' log2asc and the same decoding written with can-go
#   start    check on the capture itself, which is short, beside hvdiag --version
#   memory   check's time and peak memory in every format, at FRAMES and at ten times as many
#
# It exits 1 if a target is missed. It needs can-utils, GNU time, and 150 bytes in TMPDIR for each
# of the most frames: 4.5 GB by default. FRAMES, RUNS, FORMATS, CAPTURE and DBC may be set.
set -euo pipefail
export LC_ALL=C
cd "$(dirname "$0")/.."

FRAMES=${FRAMES:-3000000}
RUNS=${RUNS:-5}
CAPTURE=${CAPTURE:-../shared/captures/tesla/vehicle-bus.csv}
DBC=${DBC:-../shared/corpus/model3dbc/Model3CAN.dbc}
FORMATS=${FORMATS:-candump candump.gz candump.zst candump-screen battery-emulator gvret-csv python-can-csv table asc trc
	busmaster crtd canhacker scanmytesla pcapng pcap blf mf4 mf4-unfinalised canserver}

fail() {
	echo "bench-logs: $*" >&2
	exit 2
}
[ -r "$CAPTURE" ] || fail "cannot read $CAPTURE: set CAPTURE to a log of a Tesla Model 3"
[ -x /usr/bin/time ] || fail "GNU time is missing: install the package time"

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
go build -o "$work/" ./cmd/hvdiag ./tools/mklog ./tools/cango ./tools/mkbinary
missed=0

# generate FORMAT FRAMES writes $work/log.
generate() {
	case $1 in
	pcap | blf | mf4* | canserver) "$work/mklog" candump "$2" "$CAPTURE" | "$work/mkbinary" "$1" ;;
	*) "$work/mklog" "$1" "$2" "$CAPTURE" ;;
	esac >"$work/log"
}

# measure NAME OUTPUT COMMAND... adds one run's seconds and KiB to those of that name.
measure() {
	local name=$1 output=$2 start=$EPOCHREALTIME status=0
	shift 2
	/usr/bin/time -q -f %M -o "$work/kib" "$@" >"$output" 2>"$work/errors" || status=$?
	# 3 is check's verdict on a log with no times.
	[ $status = 0 ] || [ $status = 3 ] || fail "$* exited $status: $(cat "$work/errors")"
	echo "$(calculate "$EPOCHREALTIME - $start" 3) $(cat "$work/kib")" >>"$work/$name.runs"
}

# collect NAME sets seconds to the median time of those runs and mib to the most memory, and forgets them.
collect() {
	seconds=$(sort -n "$work/$1.runs" | awk '{ t[NR] = $1 } END { print t[int((NR + 1) / 2)] }')
	mib=$(calculate "$(sort -n -k2 "$work/$1.runs" | tail -1 | cut -d' ' -f2) / 1024" 1)
	rm "$work/$1.runs"
}

# calculate EXPRESSION DECIMALS
calculate() { awk "BEGIN { printf \"%.$2f\", ($1) }"; }

# judge CONDITION sets verdict.
judge() {
	verdict=met
	[ "$(calculate "$1" 0)" = 1 ] || verdict=MISSED missed=1
}

# row NAME TITLE TARGET prints a row beside log2asc's time. A target of 0 is none.
row() {
	local name=$2 target=$3 note=
	collect "$1"
	: "${baseline:=$seconds}"
	judge "$baseline / $seconds >= $target"
	[ "$target" = 0 ] || note="$target: $verdict"
	echo "| $name | $seconds | $mib | $(calculate "$baseline / $seconds" 2) | $note |"
}

speed() {
	command -v log2asc >/dev/null || fail "log2asc is missing: install can-utils"
	[ -r "$DBC" ] || fail "cannot read $DBC: set DBC"
	generate candump "$FRAMES"
	echo "| $FRAMES frames of candump log, median of $RUNS | Seconds | MiB | Times as fast | Target |"
	echo "|---|--:|--:|--:|---|"
	sync # or writing the log out competes with the first runs
	for _ in $(seq "$RUNS"); do # in turns, so that a slow spell of the machine hits them all
		measure peer /dev/null log2asc -I "$work/log" can0
		measure check /dev/null "$work/hvdiag" check "$work/log"
		measure decode /dev/null "$work/hvdiag" decode --format jsonl --dbc "$DBC" "$work/log"
		measure cango /dev/null "$work/cango" "$DBC" "$work/log"
	done
	row peer "log2asc" 0
	row check "hvdiag check" 20
	row decode "hvdiag decode --format jsonl" 1.5
	row cango "the same with can-go" 0
	echo
}

# briefly NAME COMMAND... is measure for a command too quick to time alone: it adds the milliseconds of one run in 50.
briefly() {
	local name=$1 start=$EPOCHREALTIME
	shift
	for _ in {1..50}; do
		"$@" >/dev/null 2>"$work/errors" || fail "$* exited $?: $(cat "$work/errors")"
	done
	echo "$(calculate "($EPOCHREALTIME - $start) * 1000 / 50" 2) 0" >>"$work/$name.runs"
}

start() {
	local bare
	echo "| A short log, median of $RUNS | Milliseconds | Times as long | Target |"
	echo "|---|--:|--:|---|"
	for _ in $(seq "$RUNS"); do
		briefly version "$work/hvdiag" --version
		briefly short "$work/hvdiag" check "$CAPTURE"
	done
	collect version
	bare=$seconds
	echo "| hvdiag --version | $bare | 1.00 | |"
	collect short
	judge "$seconds / $bare <= 3"
	echo "| hvdiag check $(basename "$CAPTURE") | $seconds | $(calculate "$seconds / $bare" 2) | 3 at most: $verdict |"
	echo
}

# check_all FORMAT FRAMES measures check, and makes sure that it read every frame.
check_all() {
	local frames skipped
	generate "$1" "$2"
	measure check "$work/report" "$work/hvdiag" check --format json "$work/log"
	collect check
	frames=$(grep -o '"frames": *[0-9]*' "$work/report" | head -1 | tr -dc 0-9)
	skipped=$(grep -o '"skipped": *[0-9]*' "$work/report" | head -1 | tr -dc 0-9)
	# Scan My Tesla's format distrusts a message whose length varies.
	[ "$1" = scanmytesla ] || skipped=0
	[ $((frames + skipped)) = "$2" ] || fail "$1: check read $frames frames of $2"
}

memory() {
	local format small_seconds small_mib
	echo "| check | Seconds at $FRAMES | MiB | Seconds at $((10 * FRAMES)) | MiB | Times as long | Under 64 MiB |"
	echo "|---|--:|--:|--:|--:|--:|---|"
	for format in $FORMATS; do
		check_all "$format" "$FRAMES"
		small_seconds=$seconds small_mib=$mib
		check_all "$format" $((10 * FRAMES))
		judge "$small_mib < 64 && $mib < 64"
		echo "| $format | $small_seconds | $small_mib | $seconds | $mib | $(calculate "$seconds / $small_seconds" 1) | $verdict |"
	done
	echo
}

[ $# -gt 0 ] || set -- speed start memory
for part; do
	case $part in
	speed | start | memory) "$part" ;;
	*) fail "usage: $0 [speed] [start] [memory]" ;;
	esac
done
exit $missed
