#include "rx/copy/calibrator.h"

#include "base/numbers.h"
#include "code/signal.h"

/* A fade or a wrong shift spoils some six characters. */
#define DOUBT_MEMORY 0.85
/* After this long a station's number may have passed to another sender, on another path. */
#define FORGOTTEN_S 10.0
/* A character follows on if the mark before it lasted about as long as a stop does, in units. */
#define SHORTEST_STOP_UNITS 0.8
#define LONGEST_STOP_UNITS 3.2

double calibrator_take(calibrator *self, const error_odds_model *model, const rtty_event *character)
{
    station_record *own = &self->stations[character->station];
    const double since_s = character->time_s - own->start_s;
    const double stop_units =
        since_s * character->signal->baud - (signal_bits(character->signal) + 1);
    const bool follows_on = stop_units > SHORTEST_STOP_UNITS && stop_units < LONGEST_STOP_UNITS;
    const double recent_doubt = fabs(since_s) < FORGOTTEN_S ? own->recent_doubt : 0;

    const double doubt = (1 - character->confidence) / 2;
    const double odds = model->own_weight * pow(doubt / (1 - doubt), model->own_power) +
                        model->recent_weight * recent_doubt + model->least;
    *own = (station_record){DOUBT_MEMORY * recent_doubt + (1 - DOUBT_MEMORY) * doubt,
                            character->time_s};
    return 1 / (1 + odds * (follows_on ? 1 : model->after_break));
}
