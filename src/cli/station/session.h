/* What term and serve share: a station wired to its sound cards, its radio and a logger. */
#ifndef CLI_STATION_SESSION_H
#define CLI_STATION_SESSION_H

#include "cli/command.h"
#include "net/fldigi.h"
#include "net/xmlrpc/http_server.h"

/* What differs between term and serve. */
typedef struct {
    contact who;
    bool monitors;
    const char *usual_xmlrpc; /* where to listen if the options do not say; NULL for nowhere */
    traffic_callback *on_traffic;
    void (*on_event)(void *context, const rtty_event *event);                 /* or NULL */
    void (*on_audio)(void *context, const float *frames, size_t frame_count); /* or NULL */
    void *context;
} station_ui;

/* A session must not be moved while it is open, since its station's callbacks point to it. */
typedef struct {
    station_ui ui;
    air *output;
    audio_source *input;
    station *our_station;
    fldigi *logger;
    http_server *server; /* NULL, as is `logger`, if none is wanted */
} station_session;

/* Checks the options, and opens nothing. */
bool session_check(const invocation *call, rtty_error *error);
/* Close it whether or not this succeeds. */
bool session_open(station_session *self, const invocation *call, const station_ui *ui,
                  rtty_error *error);
/* Waits a moment, and serves the logger and both directions. False if the audio has failed. */
bool session_run(station_session *self, rtty_error *error);
/* Unkeys first. False if the radio or the log was left in doubt. Says nothing on standard error. */
bool session_stop(station_session *self, rtty_error *error);
/* Call this after session_stop(). */
bool session_close(station_session *self, rtty_error *error);

#endif
