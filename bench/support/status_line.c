/* Drawing the line of progress. */
#include "support/status_line.h"

#include <sys/ioctl.h>
#include <unistd.h>

#include "support/numbers.h"

status_line status_line_start(void)
{
    const char *kind = getenv("TERM");
    const double now = seconds_now();
    return (status_line){.started = now,
                         .shown = now,
                         .terminal =
                             isatty(STDERR_FILENO) && (kind == NULL || strcmp(kind, "dumb") != 0)};
}

bool status_line_is_due(const status_line *line)
{
    const double now = seconds_now();
    /* A log gets its first line soon, and then fewer and fewer. */
    return now - line->shown >=
           (line->terminal ? 0.2 : FLINT_MIN(60, 2 + (now - line->started) / 8));
}

void status_line_show(status_line *line, double done, const char *text)
{
    enum {
        BAR = 20,
        BAR_AND_SHARE = BAR + 9
    };
    line->shown = seconds_now();
    if (!line->terminal) {
        say("%3.0f%% %s", 100 * done, text);
        return;
    }
    struct winsize window;
    const int columns =
        ioctl(STDERR_FILENO, TIOCGWINSZ, &window) == 0 && window.ws_col > 0 ? window.ws_col : 80;
    char bar[BAR + 1] = "";
    for (int i = 0; i < BAR; i++)
        bar[i] = i < done * BAR ? '#' : '.';
    fprintf(stderr, "\r[%s] %3.0f%% %.*s\033[K", bar, 100 * done,
            FLINT_MAX(0, columns - BAR_AND_SHARE), text);
    line->drawn = true;
}

void status_line_erase(status_line *line)
{
    if (line->drawn)
        fputs("\r\033[K", stderr);
    line->drawn = false;
}
