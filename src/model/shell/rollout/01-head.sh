#!/usr/bin/env bash
# Switches Turbonomic probes to their new OAuth clients, and checks in each probe's log that it has
# connected. Turbokeys wrote this script. It contains no secret, and it deletes no client and no Secret.
#
# Usage: bash rollout.sh COMMAND [OPTION...]
#
#   status     Only reads. Shows whether each probe has switched and connected, and if not, why.
#   apply      Applies each file, and restarts its probe. If that fails, puts the old values back.
#   restart    Only restarts. Use it when Argo CD, Flux or a secret store delivers the Secrets.
#   rollback   Puts the old values back for each probe that has not connected with its new client.
#
#   --yes                     Do not ask before making changes.
#   --timeout SECONDS         The limit for each wait. The default is 300.
#   --map CLUSTER=CONTEXT     Use this kubectl context for this cluster. You can repeat it.
#   --context CONTEXT         The context for clients without a cluster. The default is the current one.
#   --repo URL                The Helm chart repository. The default is IBM's.
#   --parallel NUMBER         How many clients to work on at once. The default is 20.
#   --ignore-cluster CLUSTER  Offer old clients although this cluster cannot be searched. You can repeat it.
#   --allow-other-client      Overwrite a Secret even if it holds another client than the one being replaced.
#   --allow-other-host        Write a Secret even if its probe is not seen to point at this instance.
#   --allow-other-owner       Overwrite a Secret even if another tool, such as Terraform, has written it.
#
# A probe has switched when its Secret holds the new client ID, and its pods started after that change
# and are ready. It has connected when its log shows that it registered with a token. The exit code
# is 0 when all probes have switched, and no log shows a failure.

# shellcheck disable=SC2016 # The templates below are for kubectl, and not for the shell.
set -uf

if_interrupted="Nothing was changed."

clusters=() namespaces=() secrets=() formats=() files=() ids=() names=() ids_in_url=()
old_ids=() old_names=() old_ids_in_url=() earlier_ids=() unchecked_clusters=() shared_ids='' deleted_ids=''
client() {
  clusters+=("$1") namespaces+=("$2") secrets+=("$3") formats+=("$4") files+=("$5") ids+=("$6") names+=("$7") ids_in_url+=("$8")
  old_ids+=("$9") old_names+=("${10}") old_ids_in_url+=("${11}") earlier_ids+=("${12}")
}

# instance PANEL_ADDRESS HOST ALIASES
instance() { panel_address=$1 instance_host=$2 host_aliases=$3; }

# An old client that has consumers which are not in this script.
shared() { shared_ids+=$1$'\n'; }

# A client that no longer exists, so that any row may overwrite it.
deleted() { deleted_ids+=$1$'\n'; }

# A cluster that the probe report did not check in full.
unchecked() { unchecked_clusters+=("$1"); }

# client CLUSTER NAMESPACE SECRET FORMAT FILE NEW_ID NEW_NAME NEW_ID_IN_URL OLD_ID OLD_NAME OLD_ID_IN_URL EARLIER_IDS
# @CLIENTS@
