// The state of a batch, and how a pivot changes it.
//
// The hardware's file comes first. It has the `apply` kernel, and for the later files:
//   each(p, side)   a loop over the side's packs, shared among the work-items
//   sync()          makes every work-item's writes visible to the others
//   is_leader()     true in one work-item
//   largest(...)    the best of a side's scores, the same in every work-item
//   total(...)      their sum, likewise
//   fetch(...)      a row or a column of the dictionary, with the pending pivots
//   ITERATE_KERNEL  the kernel's attributes; LOCAL_SLOTS, the local memory for those two

enum { RUNNING, NO_CANDIDATE, NO_BOUND, SMALL_PIVOT };
enum { DANTZIG, DEVEX, STEEPEST, BLAND };

#define HEAVIEST ((real)1e30f)
#define STRETCHES 14
#define ZEROS ((pack)0)
#define ENDLESS ((pack)INFINITY)

typedef struct {
    global real *matrix;
    Side nonbasic, basic;
    local Best *slots;
    int rule;
    real tolerance, zero, least_pivot;
    int pending, i, j;
} Solver;

pack larger(pack a, pack b) { return a > b ? a : b; }

// The factor of the next pivot, which holds its row or column until then.
global real *next_line(const Solver *s, Side side) {
    return side.factors + (size_t)s->pending * side.count;
}

void fetch_row(const Solver *s, int i) {
    const global real *start = s->matrix + (size_t)i * s->nonbasic.count;
    fetch(s->nonbasic, s->basic, i, start, 1, s->pending);
    sync();
}

void fetch_column(const Solver *s, int j) {
    fetch(s->basic, s->nonbasic, j, s->matrix + j, s->nonbasic.count, s->pending);
    sync();
}

void add_multiple(Side side, global real *target, real multiple, const global real *line) {
    each(p, side) packs(target)[p] += multiple * packs(line)[p];
}

void swap(global real *a, global real *b) {
    const real old = *a;
    *a = *b;
    *b = old;
}

void update_devex(Side side, int chosen, const global real *crossing, real entry) {
    const real weight = fmin(side.weights[chosen] / (entry * entry), HEAVIEST);
    sync();
    each(p, side) {
        const pack estimate = packs(crossing)[p] * packs(crossing)[p] * weight;
        packs(side.weights)[p] = larger(estimate, packs(side.weights)[p]);
    }
    sync();
    if (is_leader()) side.weights[chosen] = fmax(weight, (real)1);
}

void update_sketch(Side side, int chosen, const global real *crossing, real entry, real sign) {
    real edge[PROJECTIONS], length = 0;
    for (int k = 0; k < PROJECTIONS; k++) {
        edge[k] = side.sketch[k * side.pitch + chosen] / entry;
        length += edge[k] * edge[k];
    }
    sync();
    each(p, side) {
        const pack multiple = packs(crossing)[p];
        pack squares = ZEROS;
        #pragma unroll
        for (int k = 0; k < PROJECTIONS; k++) {
            const pack projection = packs(side.sketch + k * side.pitch)[p] -= edge[k] * multiple;
            squares += projection * projection;
        }
        packs(side.weights)[p] = larger(squares / PROJECTIONS, (pack)1);
    }
    sync();
    if (is_leader()) {
        for (int k = 0; k < PROJECTIONS; k++) side.sketch[k * side.pitch + chosen] = sign * edge[k];
        side.weights[chosen] = fmax(length / PROJECTIONS, (real)1);
    }
}

// The entering variable changes by `step`, and the leaving one ends at `bound`.
void pivot(Solver *s, bool dual, real step, real bound, real cost) {
    const Side nonbasic = s->nonbasic, basic = s->basic, priced = dual ? basic : nonbasic;
    const int i = s->i, j = s->j, chosen = dual ? i : j;
    global real *row = next_line(s, nonbasic), *column = next_line(s, basic);
    const global real *crossing = dual ? column : row;
    const real entry = dual ? row[j] : column[i], price = cost / entry;
    if (s->rule == DEVEX) update_devex(priced, chosen, crossing, entry);
    if (s->rule == STEEPEST) update_sketch(priced, chosen, crossing, entry, dual ? -1 : 1);
    sync();

    add_multiple(basic, basic.values, step, column);
    add_multiple(nonbasic, nonbasic.costs, -price, row);
    each(p, basic) packs(column)[p] *= 1 / entry;
    each(p, nonbasic) packs(row)[p] = -packs(row)[p];
    sync();

    if (is_leader()) {
        basic.values[i] = nonbasic.values[j] + step;
        nonbasic.values[j] = bound;
        nonbasic.costs[j] = price;
        swap(basic.lower + i, nonbasic.lower + j);
        swap(basic.upper + i, nonbasic.upper + j);
        swap(basic.variables + i, nonbasic.variables + j);
        // The new factors alone give this row and this column.
        column[i] = 1 / entry;
        row[j] = 1;
        basic.kept[i] = nonbasic.kept[j] = 0;
        for (size_t k = 0; k < s->pending; k++)
            basic.factors[k * basic.count + i] = nonbasic.factors[k * nonbasic.count + j] = 0;
    }
    sync();
    s->pending++;
}
