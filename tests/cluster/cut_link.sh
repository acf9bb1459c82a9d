#!/bin/bash
# Runs a job between two network namespaces, cuts the link in the middle, and resumes the job.
#
#   tests/cluster/cut_link.sh target/release/garside
#
# It needs Linux, iproute2 and user namespaces. Both ends are namespaces of its own, so the
# machine's network is never touched.
set -euo pipefail

if [[ ${1:-} != --inside ]]; then
    exec unshare --user --map-root-user --net "$0" --inside "$(realpath "${1:?the garside command}")"
fi
garside=$2
work=$(mktemp -d)
trap 'kill -9 $(jobs -p) 2> /dev/null || true; wait 2> /dev/null; rm -rf "$work"' EXIT
cd "$work"

fail() {
    echo "FAILED: $*" >&2
    exit 1
}

unshare --net sleep infinity &
far=$!
while [[ $(readlink /proc/$far/ns/net) == "$(readlink /proc/self/ns/net)" ]]; do sleep 0.01; done
there=(nsenter --target "$far" --net)
ip link add near type veth peer name far netns "$far"
ip address add 10.0.0.1/24 dev near
"${there[@]}" ip address add 10.0.0.2/24 dev far
for device in lo near; do ip link set $device up; done
for device in lo far; do "${there[@]}" ip link set $device up; done

# Processes 0 and 1 are on this side of the link, and process 2 is on the other.
printf '10.0.0.1\n10.0.0.1\n10.0.0.2\n' > hosts
word="1 $(seq -s ' ' 22 -1 1)"
expected=$((21 << 20))
flags=(enumerate --set uss "$word" --job job --checkpoint-every 200ms --hosts hosts --peer-timeout 3s --json --quiet)

start() {
    "$garside" "${flags[@]}" --process 0 > out0 2> err0 &
    ids=($!)
    "$garside" "${flags[@]}" --process 1 > out1 2> err1 &
    ids+=($!)
    "${there[@]}" "$garside" "${flags[@]}" --process 2 > out2 2> err2 &
    ids+=($!)
}

finish() {
    for rank in 0 1 2; do
        status=0
        wait "${ids[rank]}" || status=$?
        echo "process $rank: status $status $(cat err$rank out$rank)"
        [[ $status == "$1" ]] || fail "expected status $1"
    done
}

saved() {
    "$garside" status job --json 2> /dev/null | sed -E 's/.*"size":([0-9]+).*/\1/' || echo 0
}

echo "Without a secret:"
unset GARSIDE_SECRET
start
finish 2

echo "With the link cut after a quarter of the set:"
GARSIDE_SECRET=$(head -c 32 /dev/urandom | base64)
export GARSIDE_SECRET
start
until (($(saved) > expected / 4)); do
    kill -0 "${ids[0]}" || fail "$(cat err0)"
    sleep 0.05
done
before=$(saved)
ip link set near down
cut=$SECONDS
finish 1
echo "All stopped within $((SECONDS - cut + 1)) s; $(saved) elements are saved."
((SECONDS - cut <= 6)) || fail "too slow"
(($(saved) >= before)) || fail "a checkpoint was lost"
[[ $(cat err0 err1 | grep -c 'process 2 (10.0.0.2:2101) has been silent') == 2 ]] || fail "process 2 is not named"

echo "With the link restored:"
ip link set near up
start
finish 0
grep -q "\"size\":$expected," out0 || fail "expected $expected elements"
"$garside" verify job --json | grep -q '"verified":true' || fail "the job does not verify"
echo "Passed."
