# shellcheck shell=bash
# Commands as variants: their answers, their failures, their process trees, and who may run them.
# shellcheck disable=SC2016
# shellcheck source=tests/cli/common.sh
source "$(dirname "$0")/common.sh"

# entrants PROGRAM [SETTINGS]: a config of one trial for each line "LABEL SCRIPT" of the input.
entrants() {
    echo "$1" >f.slp
    jq -Rn --argjson more "${2:-null}" '{name: "e", family: "file", sweep: {file: "f.slp"}, instances: 1,
        timeout_s: 300, algorithms: [inputs | capture("(?<label>\\S+) +(?<script>.*)") |
        {"label": .["label"], command: ["sh", "-c", .script, "{program}", "{stats}"]}]} + $more' >e.json
}

test_every_way_to_print_an_answer_is_read() {
    entrants 'x^2*y/2 - 3*x + 10^30 + 1/y' '{"ring": "Q"}' <<'END'
plain    echo '1/2*x1^2*x2 - 3*x1 + 1000000000000000000000000000000 + x2^-1'
python   echo 'x1**2*x2/2 - 3*x1 + 1000000000000000000000000000000 + 1/x2'
nested   echo '((1/2*x2)*x1 + -3)*x1 + (1000000000000000000000000000000 + x2^(-1))'
form     printf 'F =\n 1000000000000000\\\n   000000000000000+x2^-1-x1-2*x1\r\n +1/2*x1^2*x2;'
END
    jq '.algorithms += ["auto", {label: "terms", answer: "terms", command: ["printf",
        "# f\n-3 1 0\n2/4 2 1\r\n\n1 0 -1\n1000000000000000000000000000000 0 0"]}]' e.json >all.json
    exits 0 slpbench run all.json -o r
    same "$(cells r status terms digest | uniq -c | cut -c1-12)" '      6 ok 4'
    entrants $'generator g\n(g + 1)*x + g^2' '{"ring": "GF(2^2)"}' <<<'field echo "(a + 1)*x1 + a + 3"'
    exits 0 slpbench run e.json -o field
    has out '1 ok'
}

test_a_failure_is_a_row_that_says_why() {
    entrants '(x + 1)*(y + 1)' <<'END'
echoes   tail -n 1 "$0"
garbage  printf '\377\000\001 x'
silent   true
wrong    echo x1 + 1
fails    seq 1000 >&2; printf 'the \377end\n' >&2; exit 3
aloud    echo 'Error: no'; exit 1
killed   kill -SEGV $$
lacking  no-such-tool
resigns  echo '{"status": "gave_up", "reason": "bad luck"}' >"$1"
boasts   echo '{"probe_s": 6000}' >"$1"; echo 'x1*x2 + x1 + x2 + 1'
END
    jq '.algorithms += [{label: "absent", command: ["no-such-tool"]}]' e.json >all.json
    exits 1 slpbench run all.json -o r
    cells r variant status total_s reason >rows
    has rows '^echoes wrong  .*not expanded'
    has rows '^garbage wrong  .*expected a number'
    has rows '^silent wrong  .*there is none'
    has rows '^wrong wrong  .*differ at a point'
    has rows '^fails crash  exit status 3; its standard error ends: .* 999 1000 the \?end$'
    has rows '^aloud crash  .*its output ends: Error: no$'
    has rows '^killed crash  signal 11'
    has rows '^lacking unsupported  .*not found'
    has rows '^absent unsupported  cannot start no-such-tool'
    has rows '^resigns gave_up  .*bad luck'
    has rows '^boasts crash  .*phases of 100 min'
}

test_an_answer_is_never_wrong_for_its_size() {
    entrants x '{"memory_mb": 64}' <<'END'
padded   grep -q + "$0" || head -c 20000000 /dev/zero | tr '\0' ' '; echo x1 # {T}
nested   printf '(%.0s' $(seq 3000); printf x1; printf ')%.0s' $(seq 3000)
endless  yes
END
    exits 0 slpbench run e.json -o r
    cells r variant status reason >rows
    has rows '^padded ok'
    has rows '^nested unsupported .*depth of 2000$'
    has rows '^endless memory it printed more than the limit of 64 MB'
}

test_misses_beyond_mu_fail_the_run() {
    entrants x '{"instances": 3}' <<<'unlucky echo 0'
    jq '.algorithms[0].kind = "monte-carlo"' e.json >lax.json
    exits 0 slpbench run lax.json -o lax
    jq '.algorithms[0].mu = 0.001' lax.json >strict.json
    exits 1 slpbench run strict.json -o strict
    has err 'e: unlucky missed 3 of 3 instances, far beyond its mu of 0.001'
    exits 1 slpbench run strict --allow-commands
    skip_drawing
    exits 0 slpbench report strict
    has strict/report.html 'unlucky missed 3 of 3 instances'
    jq '.algorithms[0].mu = 0.001' e.json >exact.json
    exits 2 slpbench run exact.json -o exact
    has err 'mu: needs "kind": "monte-carlo"'
}

test_two_answers_to_one_instance_are_an_error() {
    small_config
    exits 0 slpbench run small.json -o r
    change_column r mcmulpoly digest '"x0123456789abcdef" if (row["T"], row["instance"]) == ("4", "1") else x'
    skip_drawing
    for words in 'run r' 'merge r -o m' 'report r'; do
        read -r -a arguments <<<"$words"
        exits 1 slpbench "${arguments[@]}"
        same "$(grep -c 'different digests.*mcmulpoly n=2 T=4 D=2^8 over Z, instance 1, repeat 0 (x0123456789abcdef)' err)" 1
    done
    has r/report.html 'different digests'
}

# Only the program for the start-up has a +. A miss gets no second chance for being disturbed.
test_a_stopped_entrant_is_disturbed_and_a_sleeping_one_is_not() {
    echo 'sh -c "kill -STOP \$\$" &
until grep -q "^State:.T" /proc/$!/status; do sleep 0.01; done
sleep 0.5; kill -CONT $!; wait' >stop.sh
    entrants x <<'END'
stopped  grep -q + "$0" || sh stop.sh; echo x1
sleeps   grep -q + "$0" || sleep 4; echo x1
second   test -e tried || { touch tried; sh stop.sh; echo 0; exit; }; echo x1
END
    exits 1 slpbench run e.json -o r
    same "$(cells r variant status disturbed)" $'second wrong 1\nsleeps ok 0\nstopped ok 1'
    exits 1 slpbench run e.json -o r --retry --time-limit 0.001
    has <(cells r variant status) '^second wrong$'
}

# The kernel's count of waiting sees neither a later thread nor the sum of many short processes.
long_test_a_starved_entrant_is_disturbed() {
    echo 'import threading, time
def work():
    while time.thread_time() < 0.3: pass
threading.Thread(target=work).start()' >thread.py
    entrants x <<'END'
thread  grep -q + "$0" || /usr/bin/python3 -S thread.py; echo x1
short   grep -q + "$0" || for i in $(seq 30); do /usr/bin/python3 -S -c 'sum(range(300000))'; done; echo x1
END
    core=$(sed -n 's/^Cpus_allowed_list:\s*\([0-9]*\).*/\1/p' /proc/self/status)
    touch busy
    for _ in 1 2; do
        taskset -c "$core" sh -c 'while test -e busy; do :; done' &
    done
    exits 0 taskset -c "$core" slpbench run e.json -o r
    rm busy
    wait
    same "$(cells r variant status disturbed)" $'short ok 1\nthread ok 1'
}

are_gone() {
    local pid
    while read -r pid; do
        ! kill -0 "$pid" 2>/dev/null || return 1
    done <pids
}

test_its_tree_is_measured_and_ends_with_the_trial() {
    export TMPDIR=$PWD/tmp
    mkdir tmp
    echo 'import os, time
reading, writing = os.pipe()
os.fork()
held = b"x" * (40 << 20)
os.close(writing)
os.read(reading, 1)  # until both hold theirs
start = time.process_time()
while time.process_time() < start + 0.2: pass
try: os.wait()
except ChildProcessError: pass' >busy.py
    entrants x '{"memory_mb": 200}' <<'END'
daemon  (setsid sleep 999 & echo $! >>pids); echo x1
tree    grep -q + "$0" || /usr/bin/python3 busy.py | cat; echo x1
greedy  for i in 1 2 3 4; do /usr/bin/python3 -c 'import time; x = b"x" * (70 << 20); time.sleep(999)' & done; wait
END
    exits 0 slpbench run e.json -o r
    same "$(cells r variant status)" $'daemon ok\ngreedy memory\ntree ok'
    cells r variant cpu_s peak_rss_kb startup_s | awk '$1 == "tree" { exit !($2 > 0.39 && $3 > 80000 && $4 > 0) }'
    cells r variant peak_rss_kb | awk '$1 == "daemon" { exit !($2 < 20000) }'
    # The limit must be long enough for this machine to start a shell.
    for limit in 1.0625 8.0625 64.0625; do
        entrants x "{\"timeout_s\": $limit}" <<<'slow (setsid sleep 999 & echo $! >>pids); echo stuck >&2; sleep 999'
        exits 0 slpbench run e.json -o $limit
        [[ $(cells "$limit" reason) != *stuck ]] || break
    done
    same "$(cells "$limit" status limit_s reason)" "timeout ${limit}00000 over $limit s; its standard error ends: stuck"
    are_gone
    same "$(ls tmp)" ''
}

test_its_tree_ends_when_the_run_is_killed() {
    entrants x <<<'slow (setsid sleep 999 & echo $! >>pids); sleep 999'
    slpbench run e.json -o r &
    eventually test -s pids
    kill -KILL $!
    eventually are_gone
}

test_a_stored_command_runs_only_when_allowed() {
    entrants x <<<'mine touch ran; echo x1'
    jq '.algorithms[0].version = ["sh", "-c", "touch ran; echo mine 1.5"] | .algorithms += ["auto"]' e.json >v.json
    exits 0 slpbench run v.json --dry-run
    has out '\["sh", "-c", "touch ran; echo x1", "\{program\}"'
    [[ ! -e ran ]]
    exits 0 slpbench run v.json -o r
    same "$(jq -r .entrants.e.mine.version r/manifest.json)" 'mine 1.5'
    rm ran
    row=$(($(grep -n ,mine, r/results.csv | cut -d: -f1) - 1))
    for words in 'run r --retry' 'run -o r' 'reproduce r' "replay r --row $row"; do
        read -r -a arguments <<<"$words"
        exits 2 slpbench "${arguments[@]}"
        has err 'touch ran.*mine 1.5'
        has err allow-commands
    done
    exits 2 slpbench compare --against "$build/slpbench" r -o pair
    for words in 'run r --dry-run' 'reproduce r --dry-run' 'merge r -o m' 'fit r'; do
        read -r -a arguments <<<"$words"
        exits 0 slpbench "${arguments[@]}"
    done
    [[ ! -e ran ]]
    exits 0 slpbench reproduce m --allow-commands
    [[ -e ran ]]
}

test_crosscheck_runs_no_stored_command() {
    needs hyperfine
    entrants x <<<'mine touch ran; echo x1'
    jq '.algorithms += ["auto"]' e.json >both.json
    exits 0 slpbench run both.json -o r
    rm ran
    change_column r auto disturbed 0
    exits 0 slpbench crosscheck r --runs 2
    [[ ! -e ran ]]
}

test_arguments_reach_it_as_they_are() {
    mkdir elsewhere
    printf '#!/bin/sh\nprintf "%%s\\n" "$@" >>seen\nexit 127\n' >elsewhere/mine
    chmod +x elsewhere/mine
    echo '{"label": "mine", "command": ["./mine", "$(touch x); *", "{n}-{T}-{D} {ring}{other}", 7]}' >elsewhere/mine.json
    small_config
    exits 0 slpbench run small.json -a elsewhere/mine.json --shard 1/9 -o r
    same "$(cat elsewhere/seen)" $'$(touch x); *\n2-8-256 Z{other}\n7'
    echo '{"algorithms": [{"label": "m", "command": "python3 mine.py"}], "sweep": {"T": 1, "D": 2}}' >line.json
    exits 2 slpbench run line.json -o r
    has err 'algorithms\[0\]: command: must be a list'
}

test_a_changed_script_keeps_no_old_times() {
    entrants x </dev/null
    jq '.algorithms = [{label: "mine", command: ["sh", "mine.sh"]}]' e.json >s.json
    echo 'exit 1' >mine.sh
    exits 1 slpbench run s.json -o r
    echo 'echo x1' >mine.sh
    exits 0 slpbench run s.json -o r
    same "$(cells r status)" ok
    echo 'echo x1 + 0' >mine.sh
    exits 2 slpbench run s.json -o r
    has err 'mine.sh has changed'
}

test_what_it_reports_is_marked() {
    needs gnuplot-nox
    entrants x <<'END'
mine  sleep 0.02; echo '{"total_s": 0.01, "probes": 7, "phase_solve_s": 0.005}' >"$1"; echo x1
END
    exits 0 slpbench run e.json -o r
    same "$(cells r probes own_s phase_solve_s self_reported)" '7 0.010000000 0.005000000 probes own_s phase_solve_s'
    cells r total_s | awk '{ exit !($1 > 0.02) }'
    change_column r mine disturbed 0
    exits 0 slpbench plot r --only '*phases'
    has r/figures/data/e-point-phases.gp 'Self-reported by mine'
    lacks err empty
}

test_an_entrant_gets_its_variables_and_its_input() {
    entrants 'x + 2' <<'END'
reads  grep -q 'x1 + 2' && echo "x1 + $TWO" && [ "$ABOUT" = 'a=b 2' ]
fixed  cat
END
    echo '2 + x1' >answer.txt
    jq '.algorithms[0] += {stdin: "{program}", env: {TWO: 2, ABOUT: "a=b {T}"}} | .algorithms[1].stdin = "answer.txt"' e.json >both.json
    exits 0 slpbench run both.json -o r
    same "$(cells r variant status bounds)" $'fixed ok none\nreads ok T'
    exits 2 slpbench run r
    has err 'on the input \{program\} with the variables \["TWO=2", "ABOUT=a=b \{T\}"\]'
    rm answer.txt
    exits 2 slpbench run both.json -o r
    exits 0 slpbench run both.json -o lost
    has err 'fixed .*unsupported: cannot read its stdin, .*answer.txt'
    local change expected
    while IFS='|' read -r change expected; do
        jq ".algorithms[1] += $change" e.json >bad.json
        exits 2 slpbench run bad.json -o bad
        has err "$expected"
    done <<'END'
{env: ["A=1"]}|env: must be an object
{env: {"A=B": 1}}|cannot be the name
{env: {"": 1}}|cannot be the name
{env: {A: null}}|env: A: must be a string
{stdin: ""}|must name a file
{stdin: "x", input: "probes"}|the probes arrive there
{files: "lib.sh"}|must be a list of names
{files: [""]}|must be a list of names
{files: ["absent*"]}|the files of "fixed": "absent\*" names no file
{files: ["r"]}|end it with /\*
END
}

test_listed_files_guard_a_resumed_run() {
    mkdir -p 'a[1]/lib' 'a[1]/bin'
    cd 'a[1]'
    entrants 'x + 2' <<<'mine -'
    echo 'echo x1 + 2' >lib/a.sh
    printf '#!/bin/sh\n. lib/a.sh\n' >bin/tool
    chmod +x bin/tool
    jq '.algorithms[0] += {command: ["tool"], env: {PATH: "bin"}, files: ["lib/*"]}' e.json >listed.json
    cd ..
    exits 0 slpbench run 'a[1]/listed.json' -o r
    same "$(jq -c '.entrants.e.mine.files | keys' r/manifest.json)" '["lib/a.sh","tool"]'
    exits 0 slpbench run 'a[1]/listed.json' -o r
    echo >>'a[1]/lib/a.sh'
    exits 2 slpbench run 'a[1]/listed.json' -o r
    has err 'lib/a.sh has changed'
}

log_of() {
    echo "$1/$(cells "$1" variant log | sed -n "s/^$2 //p")"
}

test_a_failed_trial_keeps_what_it_printed() {
    skip_drawing
    entrants 'x + 2' <<'END'
fine   echo noise >&2; echo x1 + 2
quiet  exit 1
short  seq 1000 >&2; echo out; exit 1
long   seq 400000; exit 1
END
    exits 1 slpbench run e.json -o r
    same "$(find r/logs -type f | wc -l)" 2
    { echo '== standard error: 3893 bytes ==' && seq 1000 && printf '\n== standard output: 4 bytes ==\nout\n'; } | cmp - "$(log_of r short)"
    seq 400000 >all
    {
        printf '== standard error: 0 bytes ==\n\n== standard output: 2688895 bytes ==\n'
        head -c 524288 all
        printf '\n== left out: 1640319 bytes ==\n'
        tail -c 524288 all
    } | cmp - "$(log_of r long)"
    slpbench merge r -o merged >/dev/null
    cmp "$(log_of r long)" "$(log_of merged long)"
    exits 0 slpbench report r -o page
    cmp "$(log_of r short)" "page/$(grep '>short<' page/report.html | grep -o 'href="logs/[^"]*' | cut -c7-)"
    change_column r short reason '"; its output is in logs/../../../../etc/.txt"'
    exits 0 slpbench report r -o page
    same "$(grep -c 'href="logs/' page/report.html)" 1
}

long_test_a_trial_that_times_out_keeps_what_it_printed() {
    entrants 'x + 2' '{"timeout_s": 5}' <<<'slow echo started; sleep 100'
    exits 0 slpbench run e.json -o r
    same "$(cells r status)" timeout
    has "$(log_of r slow)" '^started$'
}

run_tests
