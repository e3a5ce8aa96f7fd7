/* Each test opens its own server on a free port of loopback, and is its clients too. */
#include <arpa/inet.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

#include "base/numbers.h"
#include "net/spot_server.h"
#include "support/suite.h"
#include "sys/tcp.h"

enum { MAX_TURNS = 5000, HEARD_BYTES = 4096 };

static spot_server *server;
static double now_s;

static void open_server(void)
{
    now_s = 0;
    server = spot_server_open("0", "N0CALL", NULL);
    ck_assert_ptr_nonnull(server);
}

static void close_server(void)
{
    spot_server_close(server);
}

static int call_up(const char *greeting)
{
    const long port = strtol(strrchr(spot_server_address(server), ':') + 1, NULL, 10);
    const struct sockaddr_in address = {.sin_family = AF_INET,
                                        .sin_port = htons((uint16_t)port),
                                        .sin_addr.s_addr = htonl(INADDR_LOOPBACK)};
    const int fd = socket(AF_INET, SOCK_STREAM, 0);
    const int small = 4096;
    setsockopt(fd, SOL_SOCKET, SO_RCVBUF, &small, sizeof small);
    ck_assert_int_eq(connect(fd, (const struct sockaddr *)&address, sizeof address), 0);
    socket_prepare(fd);
    tcp_send(fd, greeting, strlen(greeting));
    spot_server_serve(server, now_s);
    return fd;
}

/*
 * Reads until `wanted` has come or, if that is NULL, until the server hangs up. Returns the last of
 * what was read.
 */
static const char *await(int fd, const char *wanted)
{
    static char heard[HEARD_BYTES];
    size_t length = 0;
    *heard = 0;
    for (int turn = 0; turn < MAX_TURNS; turn++) {
        spot_server_serve(server, now_s);
        poll(&(struct pollfd){.fd = fd, .events = POLLIN}, 1, 1);
        length = !wanted && length > HEARD_BYTES / 2 ? 0 : length;
        const ptrdiff_t count = tcp_receive(fd, heard + length, sizeof heard - 1 - length);
        if (count == TCP_CLOSED) {
            ck_assert_msg(!wanted, "hung up before '%s'", wanted);
            close(fd);
            return heard;
        }
        heard[length += (size_t)count] = '\0';
        if (wanted && strstr(heard, wanted))
            return heard;
    }
    ck_abort_msg("waited in vain for '%s'", wanted ? wanted : "the end");
    return NULL;
}

static void post(const char *call)
{
    spot heard = {.frequency_hz = 14085300, .baud = 45.45};
    snprintf(heard.call, sizeof heard.call, "%s", call);
    const spot_line line = spot_line_of(&heard, "N0CALL", 0);
    spot_server_post(server, &line, now_s);
}

static int log_in(void)
{
    const int fd = call_up("W9XYZ\n");
    await(fd, ">\r\n");
    return fd;
}

START_TEST(it_listens_on_loopback_and_names_a_port_in_use)
{
    const char *address = spot_server_address(server);
    ck_assert(strncmp(address, "127.0.0.1:", 10) == 0);
    rtty_error error = {0};
    ck_assert_ptr_null(spot_server_open(address, "N0CALL", &error));
    ck_assert_ptr_nonnull(strstr(error.message, "another port"));
}
END_TEST

static const char *const logins[] = {"w9xyz\n", "W9XYZ\r\n", "\r\n W9XYZ password\r",
                                     "\377\375\003\377\372\030AB\377\360W9XYZ\r\n"};

START_TEST(a_client_logs_in_is_sent_spots_and_leaves)
{
    const int fd = call_up("");
    post("K1ABC");
    ck_assert_str_eq(await(fd, ": "), "Please enter your callsign: ");
    tcp_send(fd, logins[_i], strlen(logins[_i]) + 1);
    ck_assert_str_eq(
        await(fd, "Z\r\n"),
        "\r\nHello W9XYZ, this is rtty-tu. BYE ends the session.\r\n"
        "de N0CALL-# >\r\n"
        "DX de N0CALL-#:  14085.3  K1ABC          RTTY   0 dB  45 BPS  CQ      0000Z\r\n");
    tcp_send(fd, "sh/dx\r\nbye\r\n", 12);
    ck_assert_str_eq(await(fd, NULL), "");
}
END_TEST

START_TEST(the_greeting_of_a_call_that_ends_in_dx_is_no_spot)
{
    const int fd = call_up("W1DX\n");
    ck_assert_ptr_null(strstr(await(fd, ">\r\n"), "DX de"));
    close(fd);
}
END_TEST

START_TEST(only_spots_that_still_stand_are_replayed)
{
    post("K1OLD");
    now_s += SPOT_REPLAY_S + 1;
    post("K1NEW");
    const int fd = call_up("W9XYZ\n");
    ck_assert_ptr_null(strstr(await(fd, "K1NEW"), "K1OLD"));
    close(fd);
}
END_TEST

START_TEST(a_silent_client_is_dropped_unless_it_has_logged_in)
{
    const int silent = call_up("");
    const int listener = log_in();
    shutdown(listener, SHUT_WR);
    now_s += SPOT_LOGIN_WAIT_S + 1;
    await(silent, NULL);
    post("K1ABC");
    await(listener, "K1ABC");
    close(listener);
}
END_TEST

START_TEST(slow_rude_and_vanished_clients_cost_the_others_nothing)
{
    const int slow = log_in();
    const int rude = log_in();
    const int good = log_in();
    close(log_in());
    char junk[HEARD_BYTES];
    memset(junk, 'X', sizeof junk);
    for (int n = 0; n < 4 * SPOT_BACKLOG_LINES; n++) {
        char call[CALL_SIZE];
        snprintf(call, sizeof call, "K%dA", n);
        post(call);
        tcp_send(rude, junk, sizeof junk);
        await(good, call);
    }
    await(slow, NULL);
    await(rude, NULL);
    close(good);
}
END_TEST

START_TEST(a_full_house_turns_out_only_those_who_never_logged_in)
{
    int clients[SPOT_MAX_CLIENTS];
    const int idler = call_up("");
    for (size_t i = 0; i < COUNT_OF(clients); i++)
        clients[i] = log_in();
    await(idler, NULL);
    ck_assert_ptr_nonnull(strstr(await(call_up(""), NULL), "too many"));
    post("K1ABC");
    for (size_t i = 0; i < COUNT_OF(clients); i++) {
        await(clients[i], "K1ABC");
        close(clients[i]);
    }
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, open_server, close_server);
    tcase_add_test(tests, it_listens_on_loopback_and_names_a_port_in_use);
    tcase_add_loop_test(tests, a_client_logs_in_is_sent_spots_and_leaves, 0, COUNT_OF(logins));
    tcase_add_test(tests, the_greeting_of_a_call_that_ends_in_dx_is_no_spot);
    tcase_add_test(tests, only_spots_that_still_stand_are_replayed);
    tcase_add_test(tests, a_silent_client_is_dropped_unless_it_has_logged_in);
    tcase_add_test(tests, slow_rude_and_vanished_clients_cost_the_others_nothing);
    tcase_add_test(tests, a_full_house_turns_out_only_those_who_never_logged_in);
}
