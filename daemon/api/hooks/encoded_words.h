/* Decodes RFC 2047 words, such as =?UTF-8?B?R3LDvMOfZQ==?=, in which headers carry text that is not
 * ASCII. */
#pragma once

/* A new string of UTF-8, in which a word that cannot be decoded stays. NULL without memory. */
char *encoded_words_decode(const char *text);
