#include "command.h"

static StrakeStatus write_report(const Invocation *invocation, StrakeError *error) {
  const StrakeStatus status = strake_report(invocation->operand, error);
  if (status == STRAKE_OK) fprintf(invocation->results, "%s/report.html\n", invocation->operand);
  return status;
}

const Command REPORT_COMMAND = {
    .name = "report",
    .operand = "DIR",
    .purpose = "Write report.html again from a result folder",
    .details = "The run may still be going; the pictures then show its newest checkpoint.\n",
    .examples = "  strake report wing-results\n",
    .perform = write_report,
};
