#!/bin/sh
# Behaves as openEMS does toward an executor: a banner, a probe file that grows, and an end on ABORT.
[ $# -gt 0 ] || { echo 'openEMS 64bit -- version v0.toy'; exit 255; }
read -r value <"$1"
echo '% toy probe' >probe
row=0
until [ -e ABORT ]; do
  row=$((row + 1))
  printf '%s\t%s\n' $row "$value" >>probe
  # A kill may reach the child first. Forking another would leave an orphan, which openEMS never does.
  sleep "${TOY_ROW_SECONDS:-0.008}" || exit
done
