/* Which elements a partition must keep together, so that no line crosses ranks. */
#include "base/sets.h"
#include "line/stacks.h"
#include "mesh/neighbour.h"

void stacks_tie_pieces(const Stacks *stacks, int most, int *ties) {
  for (int s = 0; s < stacks->count; s++) {
    const StackCell *cells = stacks->cells + stacks->start[s];
    for (int c = 1; c < stack_height(stacks, s); c++) {
      if (c % most != 0) sets_join(ties, cells[c - 1].element, cells[c].element);
    }
  }
}

void stacks_tie_whole(const Mesh *mesh, const Stacks *stacks, int *ties) {
  stacks_tie_pieces(stacks, mesh->element_count, ties);
  for (int s = 0; s < stacks->count; s++) {
    for (int end = 0; end < ENDS; end++) {
      const StackCell cell = stack_end(stacks, s, end);
      const int beyond = neighbour_across(mesh, cell.element, cell.top);
      if (beyond >= 0) sets_join(ties, cell.element, beyond);
    }
  }
}
