#!/usr/bin/env bash
# Finds the Turbonomic probes in your clusters, and reports which OAuth client each one uses. Load the
# report on the Probes screen of Turbokeys. This script only reads, and its output contains no secret.
#
# Usage: bash discover.sh [OPTION...] [CONTEXT...] > probes.csv
#
#   CONTEXT              A kubectl context to visit. The default is all of them.
#   --timeout SECONDS    The limit for each request, up to 20. The default is 20.
#   --parallel NUMBER    How many requests to send at once. The default is 20.
#
# Whatever could not be read is a row with the status "not checked". The exit code is 0 whenever
# a report was written.

# shellcheck disable=SC2016 # The templates below are for kubectl, and not for the shell.
set -uf

if_interrupted="The report is incomplete."
