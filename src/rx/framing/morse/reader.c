#include "rx/framing/morse/reader.h"

#include "base/limits.h"
#include "base/numbers.h"
#include "cw/fist/code_tree.h"
#include "dsp/vector.h"
#include "rx/framing/morse/framing.h"

/*
 * The lead that letters need, in nats: the usual one, and a smaller one where Morse has just been
 * heard.
 */
#define PROOF 22.0F
#define EXPECTED_PROOF 4.0F
/* Once proved, a sender is believed until its lead falls to this share. */
#define LAPSED_SHARE 0.5F
/*
 * A sender's proof does not cover keying before or after it that has less than this share of its
 * level.
 */
#define FAINTEST_SHARE 0.05F
#define LEVEL_KEPT 0.8F /* the share of the proved level that is kept at each letter */
/* A mark that has lasted this long is a carrier, and no part of the last letter. */
#define LONGEST_DASH_S 1.5
/* After this long a silence, the next sender at the pitch may be anything. */
#define LONG_SILENCE_S 10.0

/*
 * After a pause, the marks together must beat noise by PRESENCE nats. Each is charged MARK_COST for
 * its edges. One mark alone is never enough, because a crash of static can be as strong as any.
 */
#define PRESENCE 9.0F
#define MAX_PRESENCE_PER_MARK 8.0F
#define MARK_COST 3.0F
/*
 * A small margin is scaled by MARGIN_WEIGHT, since the model that gave it is not exact. The weight
 * grows with the margin, because a distant rival was pruned while it was still falling behind.
 */
#define MARGIN_WEIGHT 0.5F
#define WEIGHT_PER_NAT 0.06F
/*
 * A margin does not allow for a dot that left no run at all. The probability of such a dot beside a
 * mark is at most UNSEEN_CHANCE, and falls by a factor of e for each UNSEEN_NATS of evidence per
 * unit of the mark.
 */
#define UNSEEN_CHANCE 0.05F
#define UNSEEN_NATS 5.0F

static speed_prior speed_of(const settings *set)
{
    const bool is_told = set->told.code == RTTY_CODE_MORSE && set->told.baud != 0;
    return (speed_prior){is_told ? UNIT_S_AT_1_WPM * set->told.baud : USUAL_WPM, is_told};
}

static void drop_held(turn_reader *self, size_t first, size_t count, const char *rule)
{
    for (size_t i = first; self->sink.on_drop && i < first + count; i++)
        self->sink.on_drop(self->sink.context, &self->held[i], rule);
    self->held_count -= count;
    memmove(self->held + first, self->held + first + count,
            (self->held_count - first) * sizeof *self->held);
    self->held_since_pause = min_size(self->held_since_pause, self->held_count);
}

static bool is_present(const turn_reader *self)
{
    return self->presence >= PRESENCE * settings_strictness(self->set);
}

static void give_out_held(turn_reader *self)
{
    size_t faint = 0;
    while (faint < self->held_count &&
           self->held[faint].measured.level < FAINTEST_SHARE * self->key.levels.level)
        faint++;
    drop_held(self, 0, faint < self->held_count ? faint : 0, "squelch");
    for (size_t i = 0; i < self->held_count; i++) {
        self->sink.on_letter(self->sink.context, &self->held[i]);
        self->proved_level = larger(LEVEL_KEPT * self->proved_level, self->held[i].measured.level);
    }
    self->held_count = self->held_since_pause = 0;
}

static void review(turn_reader *self)
{
    const double strictness = settings_strictness(self->set);
    const double needed = (self->is_expected ? EXPECTED_PROOF : PROOF) * strictness;
    self->is_proved =
        strictness == 0 || proof_lead(&self->proof) > (self->is_proved ? LAPSED_SHARE : 1) * needed;
    if (self->is_proved && is_present(self)) {
        give_out_held(self);
    } else if (strictness > 0 && proof_has_failed(&self->proof)) {
        drop_held(self, 0, self->held_count, "other-mode");
        self->is_expected = false;
    }
}

static void end_letter(turn_reader *self)
{
    morse_letter *letter = &self->letter;
    if (letter->node == CODE_ROOT)
        return;
    if (self->held_count == MAX_HELD_LETTERS)
        drop_held(self, 0, 1, "little-evidence");
    letter->measured = soft_key_measure_at(&self->key, (letter->from_s + letter->to_s) / 2);
    self->held[self->held_count++] = *letter;
    self->held_since_pause++;
    letter->node = CODE_ROOT;
}

static float chance_of_being_right(const morse_element *read)
{
    const double units = (read->to_s - read->from_s) * read->wpm / UNIT_S_AT_1_WPM;
    const float unseen =
        UNSEEN_CHANCE * expf(-larger(read->evidence, 0) / (float)units / UNSEEN_NATS);
    return (1 - unseen) /
           (1 + expf(-(MARGIN_WEIGHT + WEIGHT_PER_NAT * read->margin) * read->margin));
}

/*
 * Starts the proof afresh if an element is a new sender's. A far fainter sender gets no credit as
 * an answer, because it is more likely the key clicks of some other signal.
 */
static void doubt_if_new(turn_reader *self, const morse_element *read)
{
    const float level = soft_key_measure_at(&self->key, read->to_s).level;
    const bool is_faint = level < FAINTEST_SHARE * self->proved_level;
    const bool is_new = read->is_new_sender || read->from_s > self->keyed_s + LONG_SILENCE_S;
    if (!is_faint && !(is_new && self->is_proved))
        return;
    review(self);
    self->is_expected = !is_faint;
    self->is_proved = false;
    proof_start(&self->proof);
}

static void take_element(void *context, const morse_element *read)
{
    turn_reader *self = context;
    morse_letter *letter = &self->letter;
    if (read->space != SPACE_ELEMENT)
        end_letter(self);
    if ((self->is_proved || self->is_expected) && isfinite(self->keyed_s) &&
        read->space == SPACE_WORD)
        doubt_if_new(self, read);
    self->keyed_s = read->to_s;
    if (read->mark == MARK_CARRIER)
        return;
    if (letter->node == CODE_ROOT)
        *letter = (morse_letter){.from_s = read->from_s,
                                 .node = CODE_ROOT,
                                 .starts_word = read->space == SPACE_WORD,
                                 .is_new_speed = read->is_new_speed,
                                 .confidence = 1};
    letter->to_s = read->to_s;
    letter->node = code_tree_child(letter->node, read->mark == MARK_DASH);
    letter->confidence *= chance_of_being_right(read);
    letter->wpm = read->wpm;

    /* The space that follows is at least as long as a dot. */
    const key_edge end = {read->to_s, fmin(UNIT_S_AT_1_WPM / read->wpm, read->to_s - read->from_s),
                          soft_key_measure_at(&self->key, read->to_s).pitch_hz};
    proof_take(&self->proof, read, (float)key_edge_evidence(&self->edges, end));
    self->presence = larger(0, self->presence + smaller(read->evidence - MARK_COST - read->surprise,
                                                        MAX_PRESENCE_PER_MARK));
    review(self);
}

static bool is_far_fainter(const turn_reader *self)
{
    return self->held->measured.level < FAINTEST_SHARE * self->proved_level;
}

static void take_pause(turn_reader *self)
{
    fist_flush(self->fist);
    end_letter(self);
    review(self);
    if (self->held_count > 0 && is_present(self) && !is_far_fainter(self) &&
        proof_is_brief_and_clean(&self->proof, settings_tell_tones(self->set)))
        give_out_held(self);
    if (!is_present(self))
        drop_held(self, self->held_count - self->held_since_pause, self->held_since_pause,
                  "squelch");
    self->presence = 0;
    self->held_since_pause = 0;
}

turn_reader *turn_reader_create(const settings *set, double rate_hz, letter_sink sink)
{
    turn_reader *self = allocate_aligned(sizeof *self);
    if (!self)
        return NULL;
    self->set = set;
    self->sink = sink;
    self->fist = fist_create(speed_of(set), take_element, self);
    if (self->fist && soft_key_init(&self->key, rate_hz))
        return self;
    turn_reader_destroy(self);
    return NULL;
}

void turn_reader_destroy(turn_reader *self)
{
    if (!self)
        return;
    fist_destroy(self->fist);
    soft_key_free(&self->key);
    free_aligned(self);
}

void turn_reader_start(turn_reader *self, const morse_turn *turn)
{
    soft_key_start(&self->key, turn->audio, turn->pitch_hz, turn->from_s);
    fist_start(self->fist, speed_of(self->set), turn->known);
    proof_start(&self->proof);
    self->edges = (edge_meter){.audio = turn->audio, .rate_hz = self->key.tuner.rate_hz};
    self->is_expected = turn->is_expected;
    self->is_proved = false;
    self->is_at_rest = true;
    self->keyed_s = -INFINITY;
    self->presence = self->proved_level = 0;
    self->letter.node = CODE_ROOT;
    self->held_count = self->held_since_pause = 0;
}

static double idle_until_s(const turn_reader *self)
{
    const soft_key *key = &self->key;
    const double weighed_s = soft_key_weighed_s(key);
    return key->run.is_mark && weighed_s < key->run_from_s + LONGEST_DASH_S ? key->run_from_s
                                                                            : weighed_s;
}

void turn_reader_advance(turn_reader *self, double heard_s)
{
    while (soft_key_advance(&self->key, heard_s, self->fist)) {
        self->is_at_rest = fist_is_at_rest(self->fist, idle_until_s(self));
        if (self->is_at_rest)
            take_pause(self);
    }
}

bool turn_reader_is_promising(const turn_reader *self)
{
    return !self->is_at_rest && proof_lead(&self->proof) > EXPECTED_PROOF;
}

void turn_reader_finish(turn_reader *self, double to_s)
{
    soft_key_end_at(&self->key, to_s);
    turn_reader_advance(self, to_s);
    take_pause(self);
    drop_held(self, 0, self->held_count, "little-evidence");
}
