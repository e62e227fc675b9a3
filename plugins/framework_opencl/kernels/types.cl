// What the iteration and the hardware's own routines share. The host defines:
//   REAL   double or float
//   PACK   the vector of REALs that element-wise loops work on, or REAL itself
//   LANES  how many REALs that is
// The host pads both sides of the dictionary, with variables fixed at 0, to whole tiles.

#ifdef cl_khr_fp64
#pragma OPENCL EXTENSION cl_khr_fp64 : enable
#endif

typedef REAL real;
typedef PACK pack;

#define packs(array) ((global pack *)(array))

// The nonbasic variables (one for each column) or the basic ones (one for each row).
typedef struct {
    int count;
    global real *values, *lower, *upper, *costs, *weights, *variables;
    global real *sketch;  // PROJECTIONS rows, `pitch` apart
    size_t pitch;
    // 0 where a pending pivot has replaced this line of the matrix, and otherwise 1.
    global real *kept;
    global real *scores, *room, *spans;  // working space
    // One vector for each pending pivot. The dictionary is what is kept of the matrix, plus the
    // outer product of the two sides' vectors for each.
    global real *factors;
} Side;

#define PROJECTIONS 16

// The rows of `table`, and the entries of `status`.
enum { VALUES, LOWER, UPPER, COSTS, WEIGHTS, VARIABLES, SKETCH };
enum { KEPT = SKETCH + PROJECTIONS, SCORES, ROOM, SPANS };
enum { REASON, ITERATIONS, PIVOT_ROW, PIVOT_COLUMN, PENDING };

typedef struct {
    real score;
    int index;
} Best;

// Ties go to the lower index, so that the order of a reduction does not matter.
Best better(Best a, Best b) {
    return b.score > a.score || (b.score == a.score && b.index < a.index) ? b : a;
}
