/*
 * How the transmitter is keyed, for every command that sends.
 *
 * PTT, key line and time limit apply only when sound goes to a device, never to a file or a pipe.
 * A --key-line on the command line, with no audio output named there, sends on that line alone.
 */
#ifndef CLI_OPTIONS_RADIO_H
#define CLI_OPTIONS_RADIO_H

#include "cli/command.h"
#include "station/air.h"

extern const option_group radio_options; /* --ptt, --key-line, --lead, --tail, --tx-limit */
extern const option_group cw_id_options; /* --cw-id */

/* Opens the audio output and the radio. The command needs audio_options and audio_out_options. */
air *open_air(const invocation *call, rtty_error *error);

/*
 * For a command that opens its own audio: the wiring to give tx_control_open(). Unless `live`
 * there is none, and a note says so if the command line asked for any.
 */
tx_wiring radio_wiring(const invocation *call, bool live);

/* What --lead and --tail gave, or else `usual_s`. The caller puts these times in the audio. */
double radio_lead_s(const invocation *call, double usual_s);
double radio_tail_s(const invocation *call, double usual_s);

/* The call of --cw-id; NULL or empty for none. */
const char *radio_cw_id(const invocation *call);

/* print_note(), as a callback for the radio and for what sends through it. */
void print_radio_note(const char *text);

/* The parser for an option whose field is a line_wiring. */
bool parse_line_option(const char *text, void *field, rtty_error *error);

#endif
