#include "ui/spot_record.h"

#include <math.h>

#include "sys/clock.h"
#include "ui/json.h"

void spot_print_record(FILE *out, const spot *heard, double utc_s)
{
    fputs("{\"time\":", out);
    json_print_number(out, heard->time_s, 1);
    fputs(",\"utc\":", out);
    if (isnan(utc_s))
        fputs("null", out);
    else
        json_print_string(out, utc_stamp_of(utc_s).text);
    fputs(",\"frequency\":", out);
    json_print_number(out, heard->frequency_hz, 0);
    fputs(",\"call\":", out);
    json_print_string(out, heard->call);
    fputs(",\"snr\":", out);
    json_print_number(out, heard->snr_db, 0);
    fputs(",\"baud\":", out);
    json_print_number(out, heard->baud, 2);
    fputs("}\n", out);
}
