/* An address as its editor shows it, with every group at its full width: 010.000.000.001. */
#pragma once

#include <stdbool.h>

enum { IP_TEXT_SIZE = 40 };

/* What is not an address of that version becomes zeros. */
void ip_pad(char padded[IP_TEXT_SIZE], const char *address, bool is_v6);

/* Adds (1) or subtracts (-1) the weight of that place. Past either end, its group goes to the
 * other. */
void ip_step(char padded[IP_TEXT_SIZE], int place, int direction, bool is_v6);

/* Takes the padding out. False if a group is too large. */
bool ip_unpad(char padded[IP_TEXT_SIZE], bool is_v6);
