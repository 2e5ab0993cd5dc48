#include "line/threads.h"

TEST(stacks_of_hexahedra_give_the_answer_of_one_thread) {
  expect_the_answer_of_one_thread("mesh.z=0, 0.25, 0.5, 0.75, 1; mesh.periodic=x, z; "
                                  "initial.w=y * (1 - y) * sin(2 * pi * z); space.order=2; "
                                  "time.end=0.005");
}

TEST(stacks_of_prisms_give_the_answer_of_one_thread) {
  expect_the_answer_of_one_thread(
      "mesh.shape=prism; mesh.y=0, 0.5, 1; mesh.z=0, 0.002, 0.02, 0.2, 0.4, 0.6; "
      "split.where=z < 0.02; boundary back.type=adiabatic-wall; boundary front.type=slip-wall; "
      "time.end=0.02");
}

FLOW_MAIN(FLOW_TEST(stacks_of_hexahedra_give_the_answer_of_one_thread),
          FLOW_TEST(stacks_of_prisms_give_the_answer_of_one_thread))
