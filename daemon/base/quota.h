/* The documented limits. An error for too much input names the limit that was exceeded. */
#pragma once

enum {
    QUOTA_BODY_BYTES = 64 * 1024,
    QUOTA_HOOK_BODY_BYTES = 1024 * 1024,
    QUOTA_LARGE_BODIES = 8, /* bodies over QUOTA_BODY_BYTES that one server receives at once */
    QUOTA_NAME_LENGTH = 64,
    QUOTA_PAGES = 1000,
    QUOTA_ROWS = 256,
    QUOTA_ROW_CHARACTERS = 4096,
    QUOTA_MESSAGES = 100,
    QUOTA_ALERTS = 1000,
    QUOTA_VARIABLES = 1000,
    QUOTA_GLYPHS = 256,
    QUOTA_CONTENT_BYTES = 8 * 1024 * 1024,
    QUOTA_CONNECTIONS = 256,
    QUOTA_CONFIG_BYTES = 1024 * 1024,
};
