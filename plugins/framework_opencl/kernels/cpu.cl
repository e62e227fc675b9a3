// For a CPU. A pack is one SIMD register. One core iterates, on data that stays in its cache,
// and then all cores apply the pending pivots. The host defines:
//   TILE_ROWS, TILE_PACKS  the tile of the matrix that fits in the registers

#define ITERATE_KERNEL kernel __attribute__((reqd_work_group_size(1, 1, 1)))
#define LOCAL_SLOTS 1
#define each(p, side) for (int p = 0; p < (side).count / LANES; p++)
#define sync()
#define is_leader() true

#if defined(__clang__) && (defined(__x86_64__) || defined(__aarch64__))
#define soon(address) __builtin_prefetch((const void *)(size_t)(address), 0, 2)
#else
#define soon(address) prefetch(address, 1)
#endif

typedef union {
    pack all;
    real lane[LANES];
} Lanes;

Best largest(Side side, local Best *unused) {
    Lanes top = {(pack)(-INFINITY)}, where = {(pack)0};
    each(p, side) {
        const pack scores = packs(side.scores)[p];
        where.all = scores > top.all ? (pack)p : where.all;
        top.all = scores > top.all ? scores : top.all;
    }
    Best best = {-INFINITY, 0};
    for (int lane = 0; lane < LANES; lane++)
        best = better(best, (Best){top.lane[lane], (int)where.lane[lane] * LANES + lane});
    return best;
}

real total(Side side, local Best *unused) {
    Lanes sums = {(pack)0};
    each(p, side) sums.all += packs(side.scores)[p];
    real sum = 0;
    for (int lane = 0; lane < LANES; lane++) sum += sums.lane[lane];
    return sum;
}

void fetch(Side along, Side across, int index, const global real *start, size_t stride, int pending) {
    global real *line = along.factors + (size_t)pending * along.count;
    for (int e = 0; e < along.count; e++) line[e] = start[e * stride];
    const real kept = across.kept[index];
    each(p, along) packs(line)[p] *= packs(along.kept)[p] * kept;

    for (size_t k = 0; k < pending; k++) {
        const real multiple = across.factors[k * across.count + index];
        const global pack *factor = packs(along.factors + k * along.count);
        if (multiple != 0) each(p, along) packs(line)[p] += multiple * factor[p];
    }
}

#define each_in_tile(r, p)                                 \
    _Pragma("unroll") for (int r = 0; r < TILE_ROWS; r++) \
    _Pragma("unroll") for (int p = 0; p < TILE_PACKS; p++)

// The work is cut into strips, a tile high and a block wide. They are numbered down one block and
// then the next, so that the block's part of V stays in the cache. Each work-item takes a run.
kernel __attribute__((reqd_work_group_size(1, 1, 1)))
void apply(global pack *restrict matrix, const global real *restrict U,
           const global pack *restrict V, const global real *restrict table,
           const global int *restrict status, int rows, int columns, int block_tiles) {
    const int pending = status[PENDING];
    if (pending == 0) return;
    const global real *kept = table + KEPT * (size_t)(columns + rows);
    const size_t width = columns / LANES, down = rows / TILE_ROWS;
    const size_t blocks = (width / TILE_PACKS + block_tiles - 1) / block_tiles;
    const size_t block = (width / TILE_PACKS + blocks - 1) / blocks * TILE_PACKS;  // evened out
    const size_t item = get_global_id(0), items = get_global_size(0), strips = blocks * down;

    for (size_t strip = strips * item / items; strip < strips * (item + 1) / items; strip++) {
        const size_t i = strip % down * TILE_ROWS, left = strip / down * block;
        for (size_t j = left; j < min(width, left + block); j += TILE_PACKS) {
            global pack *corner = matrix + i * width + j;
            pack tile[TILE_ROWS][TILE_PACKS];
            each_in_tile(r, p) {
                tile[r][p] = corner[r * width + p] * (packs(kept)[j + p] * kept[columns + i + r]);
                soon(corner + r * width + p + 2 * TILE_PACKS);
            }
            for (size_t k = 0; k < pending; k++)
                each_in_tile(r, p) tile[r][p] += U[k * rows + i + r] * V[k * width + j + p];
            each_in_tile(r, p) corner[r * width + p] = tile[r][p];
        }
    }
}
