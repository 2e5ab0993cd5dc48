#include "output/result_dimension.h"

#include "output/checkpoint/envelope.h"
#include "output/files/folder.h"

StrakeStatus checkpoint_dimension(const char *path, const Ranks *ranks, int *dimension,
                                  StrakeError *error) {
  const StrakeStatus status = ON_ROOT(ranks, envelope_dimension(path, dimension, error), error);
  if (status == STRAKE_OK)
    ranks_broadcast(ranks, 0, dimension, sizeof *dimension);
  else
    error_prefix(error, "%s", path);
  return status;
}

int folder_dimension(const char *folder) {
  int dimension = 0;
  if (envelope_dimension(path_in(folder, "checkpoint.h5").text, &dimension, NULL) == STRAKE_OK)
    return dimension;
  return folder_summary_dimension(folder) == 3 ? 3 : 2;
}
