#!/usr/bin/env bash
# Submits a run to Slurm as a job array of shards, and a merge that starts when all have succeeded.
# Submitting it again is safe: finished shards are skipped. The file stands alone, so it can be copied to a cluster.
set -euo pipefail

usage() {
  cat >&2 <<'TEXT'
Usage: slurm.sh [--overwrite] [--study] RUN.toml SHARDS OUT_DIR [SBATCH_OPTION]...
  --study takes a study's file, and gives each shard a part of its cases.
  --array=%4, or --array=1-SHARDS%4, lets only four shards run at once.
  OUT_DIR must be shared by the nodes. GRIDSOC names the program, if it is not gridsoc on the PATH.
Example:
  slurm.sh china.toml 32 out/china --cpus-per-task=8 --mem=4G --time=1:00:00
TEXT
  exit 2
}

# Slurm runs this same file on the nodes, so paths travel as arguments and are never parsed by a shell.
case ${1:-} in
  --as-shard) exec "${@:4}" --shard "$((SLURM_ARRAY_TASK_ID + $3))/$2" --threads "${SLURM_CPUS_PER_TASK:-1}" ;;
  --as-merge) exec "${@:2}" --threads "${SLURM_CPUS_PER_TASK:-1}" ;;
esac

refuse() {
  echo "error: $1" >&2
  exit 2
}

overwrite=()
if [[ ${1:-} == --overwrite ]]; then
  overwrite=(--overwrite)
  shift
fi
verb=run record=run.json
if [[ ${1:-} == --study ]]; then
  verb=study record=study.json
  shift
fi
(($# >= 3)) || usage
[[ -f $1 ]] || refuse "the run file $1 does not exist. Check the path."
[[ $2 =~ ^[1-9][0-9]{0,3}$|^10000$ ]] || refuse "SHARDS is $2. Give a number from 1 to 10000."
[[ ! -e $3/$record || ${#overwrite[@]} -gt 0 ]] || refuse "$3 already holds a result. Put --overwrite first to replace it, or choose another folder."
command -v sbatch >/dev/null || refuse "sbatch was not found. Run this on a Slurm cluster's login node."
gridsoc=$(command -v "${GRIDSOC:-gridsoc}") || refuse "${GRIDSOC:-gridsoc} was not found. Put it on the PATH, or set GRIDSOC to the program."

mkdir -p -- "$3/logs"
gridsoc=$(realpath -s -- "$gridsoc") run=$(realpath -s -- "$1") shards=$2 out=$(realpath -s -- "$3")
shift 3

# The array is ours to lay out, and the merge is no array, so only the user's throttle is kept.
throttle="" options=()
while (($#)); do
  case $1 in
    -a | --array) array=${2:-} && shift ;;
    --array=*) array=${1#*=} ;;
    -a*) array=${1#-a} ;;
    *) options+=("$1") && shift && continue ;;
  esac
  [[ $array =~ ^(1-$shards)?(%[1-9][0-9]*)?$ && -n $array ]] || refuse "--array is '$array', but all $shards shards must run. To throttle them, write --array=%4."
  throttle=${BASH_REMATCH[2]}
  shift
done
submit=(sbatch --parsable --requeue --open-mode=append "${options[@]}")
logs=${out//%/%%}/logs

# A task's number must stay below MaxArraySize, so more shards than that go into several arrays.
size=$(scontrol show config 2>/dev/null | sed -nE 's/^MaxArraySize *= *([0-9]+).*/\1/p') || true
most=$((${size:-1001} - 1))
((most > 0)) || refuse "this cluster allows no job arrays. Submit each 'gridsoc run --shard K/N' as a job of its own."
arrays=()
for ((before = 0; before < shards; before += most)); do
  count=$((shards - before < most ? shards - before : most))
  log=shard-%a.log wait=()
  ((before == 0)) || log=shard-$before+%a.log
  # A throttle holds within one array, so throttled arrays take turns.
  [[ -z $throttle || $before -eq 0 ]] || wait=(--dependency="afterany:${arrays[-1]}")
  job=$("${submit[@]}" "${wait[@]}" --job-name=gridsoc-shard --array="1-$count$throttle" --output="$logs/$log" \
    "$0" --as-shard "$shards" "$before" "$gridsoc" "$verb" "$run" --out "$out" "${overwrite[@]}")
  arrays+=("${job%%;*}")
done
join=(merge "$out")
[[ $verb == run ]] || join=(study "$run" --out "$out")
# After a failure the folder may still hold an earlier run's shards, so the merge must not start.
merge=$("${submit[@]}" --job-name=gridsoc-merge --dependency="afterok$(printf ':%s' "${arrays[@]}")" --kill-on-invalid-dep=yes --output="$logs/merge.log" \
  "$0" --as-merge "$gridsoc" "${join[@]}" "${overwrite[@]}")
echo "Submitted $shards shards as job ${arrays[*]}, and the merge as job ${merge%%;*}. The logs go to $out/logs."
