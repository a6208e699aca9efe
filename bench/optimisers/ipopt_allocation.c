/* Hota's min-cost program in logarithms, for Ipopt with exact sparse derivatives.
 *
 * Reads "rows terms limit", then "row column size floor price" for each term, ordered by row. Prints "status cost seconds".
 * Variables: v for each term, then log w for each row. Row i: sum of size * exp(v + y[column] - y[i]) <= limit.
 */
#include <coin/IpStdCInterface.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

static int rows, terms, *row, *column;
static double *size, *price;

static double share(const double *x, int e) { return size[e] * exp(x[e] + x[terms + column[e]] - x[terms + row[e]]); }

static Bool cost(Index n, Number *x, Bool fresh, Number *value, UserDataPtr data) {
  *value = 0;
  for (int e = 0; e < terms; e++) *value += price[e] * expm1(-x[e]);
  return TRUE;
}

static Bool gradient(Index n, Number *x, Bool fresh, Number *out, UserDataPtr data) {
  for (int k = 0; k < n; k++) out[k] = k < terms ? -price[k] * exp(-x[k]) : 0;
  return TRUE;
}

static Bool sums(Index n, Number *x, Bool fresh, Index m, Number *out, UserDataPtr data) {
  memset(out, 0, m * sizeof *out);
  for (int e = 0; e < terms; e++) out[row[e]] += share(x, e);
  return TRUE;
}

/* Both matrices start with one entry a row, on log w, which the links add to. */
#define PUT(i, j, value) (out ? (void)(out[k++] = (value)) : (void)(is[k] = (i), js[k++] = (j)))

static Bool jacobian(Index n, Number *x, Bool fresh, Index m, Index count, Index *is, Index *js, Number *out, UserDataPtr data) {
  int k = 0;
  for (int i = 0; i < rows; i++) PUT(i, terms + i, 0);
  for (int e = 0; e < terms; e++) {
    double p = out ? share(x, e) : 0;
    PUT(row[e], e, p);
    if (row[e] == column[e]) continue;
    PUT(row[e], terms + column[e], p);
    if (out) out[row[e]] -= p;
  }
  return TRUE;
}

static Bool hessian(Index n, Number *x, Bool fresh, Number scale, Index m, Number *dual, Bool fresh_dual, Index count, Index *is, Index *js,
                    Number *out, UserDataPtr data) {
  int k = 0;
  for (int i = 0; i < rows; i++) PUT(terms + i, terms + i, 0);
  for (int e = 0; e < terms; e++) {
    int i = row[e], j = column[e];
    double flow = out ? dual[i] * share(x, e) : 0;
    PUT(e, e, flow + scale * price[e] * exp(-x[e]));
    if (i == j) continue;
    PUT(terms + j, e, flow);
    PUT(terms + i, e, -flow);
    PUT(terms + (i > j ? i : j), terms + (i > j ? j : i), -flow);
    if (out) out[i] += flow, out[j] += flow;
  }
  return TRUE;
}

int main(void) {
  double limit, value;
  int between = 0;
  if (scanf("%d %d %lf", &rows, &terms, &limit) != 3) return 2;
  int n = terms + rows;
  row = calloc(terms, sizeof *row), column = calloc(terms, sizeof *column);
  size = calloc(terms, sizeof *size), price = calloc(terms, sizeof *price);
  double *x = calloc(n, sizeof *x), *low = calloc(n, sizeof *x), *high = calloc(n, sizeof *x);
  double *least = calloc(rows, sizeof *x), *most = calloc(rows, sizeof *x);
  for (int e = 0; e < terms; e++) {
    if (scanf("%d %d %lf %lf %lf", row + e, column + e, size + e, low + e, price + e) != 5) return 2;
    x[e] = fmax(low[e] / 2, -1);
    between += row[e] != column[e];
  }
  /* Only differences of log w matter, so the first is held at zero. */
  for (int i = 0; i < rows; i++) least[i] = -2e19, most[i] = limit, low[terms + i] = i ? -2e19 : 0, high[terms + i] = i ? 2e19 : 0;

  IpoptProblem problem = CreateIpoptProblem(n, low, high, rows, least, most, rows + terms + between, rows + terms + 3 * between, 0,
                                            cost, sums, gradient, jacobian, hessian);
  AddIpoptIntOption(problem, "print_level", 0);
  AddIpoptStrOption(problem, "sb", "yes");
  AddIpoptStrOption(problem, "mu_strategy", "adaptive");
  AddIpoptNumOption(problem, "bound_relax_factor", 0);
  /* Prices are shares that add up to 1. Unscaled, Ipopt stops with a cost that is 1e-3 too high. */
  AddIpoptNumOption(problem, "obj_scaling_factor", terms);
  struct timespec start, end;
  clock_gettime(CLOCK_MONOTONIC, &start);
  int status = IpoptSolve(problem, x, NULL, &value, NULL, NULL, NULL, NULL);
  clock_gettime(CLOCK_MONOTONIC, &end);
  printf("%d %.17g %g\n", status, value, end.tv_sec - start.tv_sec + (end.tv_nsec - start.tv_nsec) / 1e9);
  return 0;
}
