#!/usr/bin/env bash
# Whole runs of `interpolate` on large determinants and quotients. The figures are in docs/speed.md.
set -euo pipefail
# shellcheck source=bench/measurements/common.sh
source "$(dirname "$0")/common.sh"
cd "$scratch"

# determinant ORDER EXPRESSION, where the awk expression gives the entry in row i and column j.
determinant() {
    awk -v n="$1" 'BEGIN {
        srand(1)
        for (i = 0; i < n; i++)
            for (j = 0; j < n; j++)
                printf "%s%s", (j > 0 ? ", " : i > 0 ? "],\n[" : "det([["), ('"$2"')
        printf "]])"
    }'
}

determinant 101 'i == 100 ? (j % 10 == 0 && j < 100 ? "x" (10 - j / 10) : 0) : j == 100 ? i % 10 == 9 : \
    i == j ? 1 : int(i / 10) != int(j / 10) && j % 10 == i % 10 + 1 ? "x" (10 - int(j / 10)) : 0' >lewis-wester-m2
for order in 1000 2000; do
    determinant $order 'i == j ? "x" : i - j == 1 || j - i == 1' >tridiagonal-$order
done
determinant 60 '(i == j ? "x + " : "") int(100 * rand())' >characteristic-60
echo "discriminant($(seq 0 10 | sed 's/.*/a&*x^&/' | paste -s -d+), x)" >discriminant-10
echo "$(determinant 7 '"x" i "^" (6 - j + (j < 4 ? substr("5421", j + 1, 1) : 0))') / $(determinant 7 '"x" i "^" (6 - j)')" >schur-5421
echo "($(seq 101 200 | sed 's/.*/(1 - q^&)/' | paste -s -d'*')) / ($(seq 100 | sed 's/.*/(1 - q^&)/' | paste -s -d'*'))" >q-binomial-200-100

for program in lewis-wester-m2 tridiagonal-{1000,2000} characteristic-60 discriminant-10 schur-5421 q-binomial-200-100; do
    for _ in 1 2 3 4 5; do
        /usr/bin/time -a -o "$program.times" -f '%e %M' "$slpbench" interpolate "$program" -q -f terms >answer
    done
    sort -n "$program.times" | awk -v name="$program" -v terms="$(wc -l <answer)" \
        'NR == 3 { printf "%s: %d terms, %.2f s, %d MB\n", name, terms, $1, $2 / 1024 }'
done
