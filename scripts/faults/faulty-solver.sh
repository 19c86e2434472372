#!/bin/sh
# Stands in for openEMS. It runs $REAL_SOLVER, but first looks in $FAULTS for a folder named after a fault.
# Only one process can remove that folder, so each fault strikes once.
[ $# -gt 0 ] || exec "$REAL_SOLVER"

strikes() { rmdir "$FAULTS/$1" 2>/dev/null; }
probes() { grep -ls '^%' ./*; }

if strikes crashed; then
  kill -SEGV $$
elif strikes hung; then
  exec sleep 3600
elif strikes truncated; then
  # Stopped at once, with status 0 and next to nothing written.
  : >ABORT
  "$REAL_SOLVER" "$@"
  for probe in $(probes); do truncate --size='<40' "$probe"; done
elif strikes not-finite; then
  mkdir hidden && cp model.xml hidden && cd hidden || exit 1
  "$REAL_SOLVER" "$@" &
  # Shows the real record with every value replaced, as it grows.
  until [ -e ../ABORT ]; do
    for probe in $(probes); do sed 's/\t.*/\t-nan/' "$probe" >../partial && mv ../partial "../$probe"; done
    sleep 0.05
  done
  : >ABORT
  wait
else
  exec "$REAL_SOLVER" "$@"
fi
