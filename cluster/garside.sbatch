#!/bin/bash
# Runs one garside job on several nodes, and requeues itself until the job is finished.
#
#   sbatch garside.sbatch /shared/scratch/my-job enumerate --set uss @word.txt --json
#
#SBATCH --nodes=4
#SBATCH --ntasks-per-node=1
#SBATCH --exclusive
#SBATCH --mem=0
#SBATCH --time=12:00:00
#SBATCH --signal=TERM@300
#SBATCH --requeue
#SBATCH --open-mode=append
set -euo pipefail

job=$1
shift

hosts=$(scontrol show hostnames "$SLURM_JOB_NODELIST")
printf '%s\n' "$hosts" > "$job.hosts"
GARSIDE_SECRET=$(head -c 32 /dev/urandom | base64)
export GARSIDE_SECRET

status=0
srun --export=ALL --cpu-bind=none --wait=0 garside "$@" --job "$job" --hosts "$job.hosts" || status=$?

# Five minutes before the time limit, every process gets SIGTERM, checkpoints and exits with 3.
# So does a --max-size or --time-limit among the arguments; the cap keeps that from going on for ever.
if [[ $status == 3 && ${SLURM_RESTART_COUNT:-0} -lt ${MAX_REQUEUES:-50} ]]; then
    scontrol requeue "$SLURM_JOB_ID"
fi
exit "$status"
