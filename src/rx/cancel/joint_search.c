#include "rx/cancel/joint_search.h"

#include "rx/cancel/cursor.h"

/* A beam twice as wide copies no more calls. */
enum { FILTERS = 2, BEAM = FILTERS * VECTOR_WIDTH, MAX_BOUNDARIES = MAX_SOURCES * MAX_SLOTS };
/* Paths that agree on this many slots of every sender have much the same future, and are merged. */
enum { MERGED_SLOTS = 3, SYMBOL_BITS = 2, HISTORY_BITS = 8 };
/* A path that is this far behind the best never comes back. In nats. */
#define BEAM_WIDTH 40.0F

#define BARRED INFINITY
/* A sender comes on the air with some mark, and rests on mark before it goes. */
#define ARRIVES 7.0F
#define LEAVES 3.0F
#define PAUSES 4.0F
/* The cost of coming or going in mid-character, as in a fade or at the end of the audio. */
#define ABRUPT 12.0F

typedef enum { START_SLOT, DATA_SLOT, STOP_SLOT, SYNCHRONOUS_SLOT, SLOT_KINDS } slot_kind;

/* The prior cost of each symbol in a kind of slot: after nothing, after idle, and after keying. */
static const float costs[SLOT_KINDS][3][SYMBOLS] = {
    [START_SLOT] = {{0, ARRIVES, ABRUPT, BARRED},
                    {LEAVES, BIT_COST, BIT_COST, BARRED},
                    {PAUSES + LEAVES, PAUSES, 0, BARRED}},
    [DATA_SLOT] = {{0, ARRIVES, ABRUPT, ABRUPT},
                   {LEAVES, 0, BARRED, BARRED},
                   {ABRUPT, BARRED, BIT_COST, BIT_COST}},
    [STOP_SLOT] = {{0, ARRIVES, BARRED, BARRED},
                   {LEAVES, 0, BARRED, BARRED},
                   {ABRUPT, BARRED, BARRED, 0}},
    [SYNCHRONOUS_SLOT] = {{0, BARRED, ARRIVES, ARRIVES},
                          {BARRED, BARRED, BARRED, BARRED},
                          {ARRIVES, BARRED, BIT_COST, BIT_COST}}};

/* A way in which a path may go on. */
typedef struct {
    float score;
    uint32_t recent; /* each source's last few symbols, the newest lowest */
    uint8_t parent, sent;
} branch;

struct joint_search {
    kalman filters[FILTERS];
    bool is_alive[BEAM];
    uint32_t recent[BEAM];
    size_t boundary_count;
    struct {
        boundary edge;
        uint8_t parent[BEAM], sent[BEAM];
    } choices[MAX_BOUNDARIES];
};

joint_search *joint_search_create(void)
{
    return allocate_workspace(sizeof(joint_search));
}

void joint_search_destroy(joint_search *self)
{
    free_aligned(self);
}

static slot_kind kind_of(const source *sender, size_t slot)
{
    const size_t unit = slot % sender->frame_slots;
    return sender->frame_slots == 1          ? SYNCHRONOUS_SLOT
           : unit == 0                       ? START_SLOT
           : unit + 1 == sender->frame_slots ? STOP_SLOT
                                             : DATA_SLOT;
}

static float score_of(const joint_search *self, int path)
{
    return self->filters[path / VECTOR_WIDTH].score[path % VECTOR_WIDTH];
}

static int best_path(const joint_search *self)
{
    int best = -1;
    for (int path = 0; path < BEAM; path++)
        if (self->is_alive[path] && (best < 0 || score_of(self, path) > score_of(self, best)))
            best = path;
    return best;
}

/*
 * Inserts a branch into a list that is sorted best first and is no longer than the beam. Of two
 * branches with the same recent symbols, only the better is kept.
 */
static void rank_branch(branch *ranked, size_t *count, branch next)
{
    if (*count == BEAM && next.score <= ranked[BEAM - 1].score)
        return;
    size_t place = 0;
    while (place < *count && ranked[place].recent != next.recent)
        place++;
    if (place < *count && next.score <= ranked[place].score)
        return;
    *count += place == *count && *count < BEAM;
    for (place = min_size(place, BEAM - 1); place > 0 && ranked[place - 1].score < next.score;
         place--)
        ranked[place] = ranked[place - 1];
    ranked[place] = next;
}

static size_t list_branches(const joint_search *self, const mixture *mix, boundary edge,
                            branch *ranked)
{
    const slot_kind kind = kind_of(&mix->sources[edge.source], edge.slot);
    const unsigned shift = HISTORY_BITS * (unsigned)edge.source;
    const uint32_t mask = (1U << MERGED_SLOTS * SYMBOL_BITS) - 1;
    const float best = score_of(self, best_path(self));
    size_t count = 0;
    for (int path = 0; path < BEAM; path++) {
        const uint32_t own = self->recent[path] >> shift & mask;
        const uint32_t others = self->recent[path] & ~(mask << shift);
        const float *cost = costs[kind][min_size(own % SYMBOLS, SENT_SPACE)];
        for (unsigned sent = 0; self->is_alive[path] && sent < SYMBOLS; sent++) {
            const float score = score_of(self, path) - best - cost[sent];
            if (score > -BEAM_WIDTH)
                rank_branch(ranked, &count,
                            (branch){score, others | ((own << SYMBOL_BITS | sent) & mask) << shift,
                                     (uint8_t)path, (uint8_t)sent});
        }
    }
    return count;
}

/* A path's best branch keeps its lane, so that only the others need copying. */
static void assign_lanes(joint_search *self, const branch *ranked, size_t count, size_t gain_count,
                         int *lanes)
{
    memset(self->is_alive, false, sizeof self->is_alive);
    for (size_t i = 0; i < count; i++) {
        lanes[i] = self->is_alive[ranked[i].parent] ? -1 : ranked[i].parent;
        self->is_alive[ranked[i].parent] = true;
    }
    int spare = 0;
    for (size_t i = 0; i < count; i++) {
        if (lanes[i] >= 0)
            continue;
        while (self->is_alive[spare])
            spare++;
        self->is_alive[lanes[i] = spare] = true;
        kalman_copy_lane(&self->filters[spare / VECTOR_WIDTH], spare % VECTOR_WIDTH,
                         &self->filters[ranked[i].parent / VECTOR_WIDTH],
                         ranked[i].parent % VECTOR_WIDTH, gain_count);
    }
}

static void cross_boundary(joint_search *self, const cursor *now)
{
    branch ranked[BEAM];
    int lanes[BEAM];
    const size_t count = list_branches(self, now->mix, now->edge, ranked);
    assign_lanes(self, ranked, count, now->sample.gain_count, lanes);

    uint8_t *parent = self->choices[self->boundary_count].parent;
    uint8_t *sent = self->choices[self->boundary_count].sent;
    self->choices[self->boundary_count++].edge = now->edge;
    memset(sent, SENT_NOTHING, BEAM);
    for (size_t i = 0; i < count; i++) {
        const int path = lanes[i];
        parent[path] = ranked[i].parent;
        sent[path] = ranked[i].sent;
        self->recent[path] = ranked[i].recent;
        self->filters[path / VECTOR_WIDTH].score[path % VECTOR_WIDTH] = ranked[i].score;
    }
    for (size_t i = 0; i < FILTERS; i++) {
        ageing aged[TONES];
        cursor_enter_slot(now, &self->filters[i], sent + i * VECTOR_WIDTH, aged);
    }
}

void joint_search_run(joint_search *self, mixture *mix)
{
    for (size_t i = 0; i < FILTERS; i++)
        kalman_start(&self->filters[i], mix);
    memset(self->is_alive, false, sizeof self->is_alive);
    self->is_alive[0] = true;
    self->recent[0] = 0;
    self->boundary_count = 0;

    cursor now;
    cursor_start(&now, mix);
    for (cursor_event event; (event = cursor_next(&now)) != CURSOR_ENDED;) {
        if (event == CURSOR_BOUNDARY)
            cross_boundary(self, &now);
        for (size_t i = 0; event == CURSOR_SAMPLE && i < FILTERS; i++)
            kalman_observe(&self->filters[i], &now.sample, NULL);
    }

    for (size_t i = 0; i < mix->source_count; i++)
        memset(mix->sources[i].sent, SENT_NOTHING, MAX_SLOTS);
    int path = best_path(self);
    for (size_t n = self->boundary_count; n-- > 0;) {
        const boundary edge = self->choices[n].edge;
        mix->sources[edge.source].sent[edge.slot] = self->choices[n].sent[path];
        path = self->choices[n].parent[path];
    }
}
