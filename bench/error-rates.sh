#!/bin/sh
# Measures the error rates in docs/results, on the default seed. It takes about half an hour on two cores,
# and goes on from where those files end: delete them after a change to the decoder.
set -eu
cyclocode=${CYCLOCODE:-bin/cyclocode}

# measure CODE EFFORT POINTS ERRORS WORDS: a point ends at that many errors, or words.
measure() {
	"$cyclocode" sim --code "$1" --effort "$2" --ebn0 "$3" --errors "$4" --words "$5" --resume "docs/results/$1.jsonl"
}

# The paper's codes: where it claims FER 1e-3, and then points round where each effort reaches that.
paper='gf4-51-29 3.02 3.02,3.42,3.55 3.35,3.45
gf4-255-175 2.63 2.53,2.63 2.52
gf4-273-191 2.72 2.6,2.7 2.58
gf8-63-40 2.87 2.88,2.98 2.9
gf8-63-43 3.26 2.95,3.05 2.97
gf8-91-63 2.99 2.89,2.99 2.88
gf32-31-20 3.16 2.9,3 2.92
gf32-31-21 3.18 3.1,3.22 3.14
gf64-21-15 3.48 3.44,3.56 3.48'
echo "$paper" | while read -r code claim near _; do
	measure "$code" fast "$claim,2.5:0.25:4.5" 1000 1e6
	measure "$code" near-ml "$near" 0 3e5
done

# The rest of the catalogue: points for near-ml, and for fast.
while read -r code points fast; do
	measure "$code" near-ml "$points" 200 4e5
	measure "$code" fast "$fast" 200 4e5
done <<END
gf2-21-11 4.5:0.25:5 4.75:0.25:5.75
gf2-73-45 3.5:0.25:4 3.75:0.25:4.5
gf2-273-191 2.8:0.15:3.1 2.5,2.75
gf16-17-10 3.4:0.15:3.7 4:0.5:6
gf4-51-30 3:0.1:3.2 4:0.5:6.5
gf4-63-25 2.55,2.7 3.5:0.5:6
gf256-17-11 3.05,3.2 4:0.5:5.5
gf32-31-26 4.25,4.4,4.55 4.5:0.5:6.5
gf2-1057-813 3,3.1,3.2 3.2,3.3
gf2-4161-3431 3.65,3.75 3.7,3.8
END

# The paper's three figures.
measure gf64-21-15 near-ml 1.5:0.5:3,4:0.5:5 200 1e7
measure gf64-21-15 fast 1.5,2,5,5.5 200 1e7
measure gf8-91-63 near-ml 2,2.5,3.25,3.5,4 200 5e6
measure gf8-91-63 fast 2 200 1e6
measure gf4-255-175 near-ml 2,2.25,2.75,2.91,3.1,3.3 200 6e6
measure gf4-255-175 near-ml 3.5,3.75 200 3e7
measure gf4-255-175 fast 2,2.25,3.3 1000 2e6
measure gf4-255-175 fast 3.5:0.25:4.25 200 3e7
measure gf2-273-191 fast 3:0.1:3.4 1000 2e6
measure gf4-273-191 fast 3.3 1000 2e6

echo "$paper" | while read -r code _ _ max; do
	measure "$code" max "$max" 0 2e5
done
measure gf256-17-11 max 3.015 0 1e6
