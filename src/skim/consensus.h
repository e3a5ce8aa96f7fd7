/*
 * The call on which the CQs of one frequency agree.
 *
 * From a guess, the soft decisions of all its copies are added up, and the call is edited a
 * character at a time for as long as that makes it likelier. It is believed if it is then far
 * likelier than all its rivals together. Only in that last step does a list of known calls count,
 * so the list can hasten a spot, or delay it, but cannot change what is spotted.
 */
#ifndef SKIM_CONSENSUS_H
#define SKIM_CONSENSUS_H

#include "skim/call_list.h"
#include "skim/cq.h"

/* Corrects `call`, and says whether it is believed. It must be the caller in the first over. */
bool consensus_find(const cq_text *overs, size_t over_count, const call_list *known,
                    char call[CALL_SIZE]);

#endif
