#include "split/ritz.h"
#include "split/stability_region.h"
#include "support/check.h"

/* Growth of 1e-3 a step is allowed, which moves each boundary by less than the tolerance. */
TEST(regions_have_their_textbook_extent) {
  assert_near(stable_step_for_rate(tableau_find("ars111"), -1), 2, 2e-3);
  assert_near(stable_step_for_rate(tableau_find("ars222"), -4), 0.5, 2e-3);
  /* Ascher, Ruuth and Spiteri gave these the polynomials of the classical third and fourth order.
   */
  assert_near(stable_step_for_rate(tableau_find("ars232"), I), sqrt(3), 1e-2);
  assert_near(stable_step_for_rate(tableau_find("ars343"), -1), 2.7853, 2e-3);
  assert_near(stable_step_for_rate(tableau_find("ars343"), I), sqrt(8), 2e-3);
}

/* A tridiagonal Toeplitz matrix has the eigenvalues d + 2 sqrt(bc) cos(j pi / (n + 1)). */
TEST(hessenberg_eigenvalues_are_found) {
  for (int size = 1; size <= MAX_RITZ; size += 5) {
    for (int sign = -1; sign <= 1; sign += 2) {
      double matrix[MAX_RITZ + 1][MAX_RITZ] = {0};
      double complex found[MAX_RITZ];
      for (int i = 0; i < size; i++) {
        matrix[i][i] = -3;
        matrix[i + 1][i] = 1;
        if (i > 0) matrix[i - 1][i] = sign * 1.21;
      }
      hessenberg_eigenvalues(size, matrix, found);
      for (int j = 1; j <= size; j++) {
        const double complex exact = -3 + 2.2 * (sign < 0 ? I : 1) * cos(j * M_PI / (size + 1));
        double nearest = INFINITY;
        for (int i = 0; i < size; i++) nearest = fmin(nearest, cabs(found[i] - exact));
        assert_near(nearest, 0, 1e-10);
      }
    }
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {cmocka_unit_test(regions_have_their_textbook_extent),
                                     cmocka_unit_test(hessenberg_eigenvalues_are_found)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
