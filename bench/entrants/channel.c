/* Starting a supervised command, and serving its streams. */
#include "entrants/channel.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <sys/socket.h>
#include <unistd.h>

#include "support/process.h"

/* The most that Linux gives an ordinary user's pipe. */
#define PIPE_BYTES ((size_t)1 << 20)
#define TICK_MS 100

enum {
    STREAMS = SUPERVISOR_SOCKET + 1
};

static void close_end(int *descriptor)
{
    if (*descriptor >= 0)
        close(*descriptor);
    *descriptor = -1;
}

/* Copies go above the places first, since an end may already have another's number. */
static _Noreturn void start_supervisor(const supervisor_order *order, const int *ends)
{
    int copies[STREAMS];
    for (int place = 0; place < STREAMS; place++)
        copies[place] = fcntl(ends[place], F_DUPFD_CLOEXEC, STREAMS);
    for (int place = 0; place < STREAMS; place++)
        if (dup2(copies[place], place) < 0)
            _exit(1);
    become_supervisor(order);
}

bool channel_open(command_channel *channel, const supervisor_order *order, error_tail *tail,
                  size_t most_bytes, slpi_error *error)
{
    int input[2] = {-1, -1}, output[2] = {-1, -1}, errors[2] = {-1, -1}, sockets[2] = {-1, -1};
    const bool is_connected = pipe2(input, O_CLOEXEC) == 0 && pipe2(output, O_CLOEXEC) == 0 &&
                              pipe2(errors, O_CLOEXEC) == 0 &&
                              socketpair(AF_UNIX, SOCK_SEQPACKET | SOCK_CLOEXEC, 0, sockets) == 0;
    int far_ends[STREAMS] = {input[0], output[1], errors[1], sockets[1]};
    *channel = (command_channel){.input = input[1],
                                 .output = output[0],
                                 .errors = errors[0],
                                 .socket = sockets[0],
                                 .tail = tail,
                                 .text = allocate(1, 1),
                                 .capacity = 1,
                                 .most_bytes = most_bytes};
    tail->text[0] = '\0';
    widen_pipe(channel->input, PIPE_BYTES);
    widen_pipe(channel->output, PIPE_BYTES);
    const int near_ends[] = {channel->input, channel->output, channel->errors};
    for (size_t i = 0; i < COUNT_OF(near_ends); i++)
        fcntl(near_ends[i], F_SETFL, O_NONBLOCK);
    signal(SIGPIPE, SIG_IGN);
    fflush(NULL);
    channel->supervisor = is_connected ? fork() : -1;
    if (channel->supervisor == 0)
        start_supervisor(order, far_ends);
    const int cause = errno;
    for (size_t i = 0; i < STREAMS; i++)
        close_end(&far_ends[i]);
    return channel->supervisor > 0 ||
           fail_with(error, "cannot start a command: %s", strerror(cause));
}

void channel_clear(command_channel *channel)
{
    close_end(&channel->socket);
    if (channel->supervisor > 0)
        wait_for(channel->supervisor);
    close_end(&channel->input);
    close_end(&channel->output);
    close_end(&channel->errors);
    free(channel->text);
    channel->text = NULL;
    channel->supervisor = 0;
}

/* Each of these returns whether there was anything to read. */
static bool read_errors(command_channel *channel)
{
    char fresh[1 << 14], *kept = channel->tail->text;
    const ssize_t size = read(channel->errors, fresh, sizeof fresh);
    if (size == 0)
        close_end(&channel->errors);
    if (size <= 0)
        return false;
    if (channel->transcript != NULL)
        transcript_add(&channel->transcript->errors, fresh, (size_t)size);
    const size_t room = sizeof channel->tail->text - 1, added = FLINT_MIN((size_t)size, room);
    const size_t length = strlen(kept), staying = FLINT_MIN(length, room - added);
    memmove(kept, kept + length - staying, staying);
    for (size_t i = 0; i < added; i++) {
        const unsigned char byte = (unsigned char)fresh[(size_t)size - added + i];
        kept[staying + i] = (char)(byte < ' ' || byte == 0x7F ? ' ' : byte);
    }
    kept[staying + added] = '\0';
    return true;
}

static bool read_output(command_channel *channel)
{
    if (channel->taken > channel->size / 2) {
        channel->size -= channel->taken;
        memmove(channel->text, channel->text + channel->taken, channel->size + 1);
        channel->taken = 0;
    }
    channel->text = reserve(channel->text, &channel->capacity, channel->size + PIPE_BYTES + 1, 1);
    const ssize_t size = read(channel->output, channel->text + channel->size, PIPE_BYTES);
    if (size == 0)
        close_end(&channel->output);
    if (size <= 0)
        return false;
    if (channel->transcript != NULL)
        transcript_add(&channel->transcript->output, channel->text + channel->size, (size_t)size);
    channel->size += (size_t)size;
    channel->text[channel->size] = '\0';
    channel->has_overflowed = channel->size - channel->taken > channel->most_bytes;
    channel->has_ended |= channel->has_overflowed;
    if (channel->has_overflowed)
        close_end(&channel->socket);
    return !channel->has_overflowed;
}

/* The tree is dead by now, unless it has killed its supervisor, so the pipes hold all that is left.
 */
static void read_report(command_channel *channel)
{
    const double stopped_s = channel->report.waiting_s;
    channel->has_report =
        read(channel->socket, &channel->report, sizeof channel->report) == sizeof channel->report;
    channel->report.waiting_s += stopped_s;
    channel->has_ended = true;
    while (channel->has_report && read_output(channel))
        continue;
    while (read_errors(channel) && channel->has_report)
        continue;
}

/* Waits until something has come or, if it `is_sending`, until there is room. */
static void serve_streams(command_channel *channel, bool is_sending)
{
    struct pollfd events[] = {{is_sending ? channel->input : -1, POLLOUT, 0},
                              {channel->output, POLLIN, 0},
                              {channel->errors, POLLIN, 0},
                              {channel->socket, POLLIN, 0}};
    /* While this process is stopped, the command is held up too. */
    channel->report.waiting_s += poll_for_a_tick(events, COUNT_OF(events), TICK_MS);
    if (events[STDERR_FILENO].revents != 0)
        read_errors(channel);
    if (events[STDOUT_FILENO].revents != 0)
        read_output(channel);
    if (events[SUPERVISOR_SOCKET].revents != 0 && !channel->has_ended)
        read_report(channel);
}

char *channel_take_line(command_channel *channel)
{
    for (size_t searched = 0; !channel->has_overflowed && channel->report.end == COMMAND_ENDED;
         serve_streams(channel, false)) {
        char *start = channel->text + channel->taken;
        const size_t length = channel->size - channel->taken;
        char *end = memchr(start + searched, '\n', length - searched);
        if (end != NULL) {
            *end = '\0';
            channel->taken += (size_t)(end - start) + 1;
            return start;
        }
        if (channel->has_ended)
            break;
        searched = length;
    }
    return NULL;
}

void channel_send(command_channel *channel, const char *bytes, size_t size)
{
    while (size > 0 && channel->input >= 0 && !channel->has_ended) {
        const ssize_t sent = write(channel->input, bytes, size);
        if (sent >= 0) {
            bytes += sent;
            size -= (size_t)sent;
        } else if (errno == EAGAIN || errno == EINTR) {
            serve_streams(channel, true);
        } else {
            close_end(&channel->input);
        }
    }
}

void channel_finish(command_channel *channel)
{
    close_end(&channel->input);
    while (!channel->has_ended)
        serve_streams(channel, false);
    close_end(&channel->socket);
}

const char *tail_text(const error_tail *tail)
{
    return printable_text(tail->text, strnlen(tail->text, sizeof tail->text));
}
