// For a CPU. A pack is one SIMD register. One core iterates, on data that stays in its cache,
// and then all cores apply the pending pivots. The host defines:
//   TILE_ROWS, TILE_PACKS  the tile of the matrix that fits in the registers

#define ITERATE_KERNEL kernel __attribute__((reqd_work_group_size(1, 1, 1)))
#define LOCAL_SLOTS 1
#define each(p, side) for (int p = 0; p < (side).count / LANES; p++)
#define sync()
#define is_leader() true

#if defined(__clang__) && (defined(__x86_64__) || defined(__aarch64__))
#define soon(address) __builtin_prefetch((const void *)(size_t)(address))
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

// Each work-item takes an equal band of rows, and goes down it once for each block of columns,
// whose part of V stays in the cache meanwhile.
kernel __attribute__((reqd_work_group_size(1, 1, 1)))
void apply(global pack *restrict matrix, const global real *restrict U,
           const global pack *restrict V, const global real *restrict table,
           const global int *restrict status, int rows, int columns, int block_tiles) {
    const int pending = status[PENDING];
    if (pending == 0) return;
    const size_t width = columns / LANES, tiles = rows / TILE_ROWS;
    const global real *kept = table + KEPT * (size_t)(columns + rows);
    const size_t top = tiles * get_global_id(0) / get_global_size(0) * TILE_ROWS;
    const size_t bottom = tiles * (get_global_id(0) + 1) / get_global_size(0) * TILE_ROWS;

    for (size_t left = 0; left < width; left += block_tiles * TILE_PACKS) {
        const size_t right = min(width, left + block_tiles * TILE_PACKS);
        for (size_t i = top; i < bottom; i += TILE_ROWS) {
            for (size_t j = left; j < right; j += TILE_PACKS) {
                global pack *corner = matrix + i * width + j;
                pack tile[TILE_ROWS][TILE_PACKS];
                each_in_tile(r, p) {
                    const pack mask = packs(kept)[j + p] * kept[columns + i + r];
                    tile[r][p] = corner[r * width + p] * mask;
                    soon(corner + r * width + p + 2 * TILE_PACKS);
                }
                for (size_t k = 0; k < pending; k++) {
                    const global pack *v = V + k * width + j;
                    for (int p = 0; p < TILE_PACKS; p++) soon(v + TILE_PACKS + p);
                    each_in_tile(r, p) tile[r][p] += U[k * rows + i + r] * v[p];
                }
                each_in_tile(r, p) corner[r * width + p] = tile[r][p];
            }
        }
    }
}
