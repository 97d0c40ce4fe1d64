/* What a report says of Huang and Gao's paper: its theorems, its lemmas and its 18 figures. */
#ifndef BENCH_REPORT_PAGES_PAPER_H
#define BENCH_REPORT_PAGES_PAPER_H

#include "report/report_data.h"

#define PAPER_TITLE                                                                                \
    "Faster Interpolation Algorithms for Sparse Multivariate Polynomials Given by Straight-Line "  \
    "Programs"
#define PAPER_AUTHORS "Qiao-Long Huang and Xiao-Shan Gao"
#define PAPER_FIGURES ((size_t)18)

/* A row for each main theorem. It has no rows if there is evidence on none. */
text_table theorem_table(const fit_set *fits);

/* From the first lemmas.csv in the folders; it has no rows if there is none. Clear it in any case.
 */
bool read_lemma_table(text_table *table, const overlay *all, slpi_error *error);
const char *lemma_summary(const text_table *table);

/* Whether it has the name of one of the 18, and shows what that one does. */
bool is_papers_figure(const listed_figure *listed);
size_t count_papers_figures(const figure_list *figures);

typedef enum agreement {
    AGREEMENT_UNKNOWN,
    AGREEMENT_YES,
    AGREEMENT_NO
} agreement;

typedef struct figure_remark {
    const char *theirs, *ours;
    agreement agrees;
} figure_remark;

figure_remark remark_on(const listed_figure *listed, const fit_set *fits);

/* Such as "18 of the paper's 18 figures are drawn. We agree with what it says of 14, ...". */
const char *figure_summary(const report_data *data);

/* A few lines on all that. */
bool print_paper_summary(FILE *stream, const report_data *data, slpi_error *error);

#endif
