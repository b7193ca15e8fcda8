# Makes lcdd.conf(5) from docs/configuration.md: awk -f from-markdown.awk docs/configuration.md
#
# It knows the Markdown of that page: headings, paragraphs, lists, code, tables, links and bold.
# A table becomes a list, since a terminal is too narrow for its columns. A line
# <!-- man: PAGE HEADING --> stands for the first table under that heading of another page.

function replace_all(text, old, new,    result, at) {
    while ((at = index(text, old)) > 0) {
        result = result substr(text, 1, at - 1) new
        text = substr(text, at + length(old))
    }
    return result text
}

function escape(text) {
    text = replace_all(replace_all(text, "\\", "\\e"), "-", "\\-")
    return text ~ /^[.']/ ? "\\&" text : text
}

# Sets what stands between two marks in bold.
function embolden(text, mark,    result, at, is_inside) {
    while ((at = index(text, mark)) > 0) {
        is_inside = !is_inside
        result = result substr(text, 1, at - 1) (is_inside ? "\\fB" : "\\fR")
        text = substr(text, at + length(mark))
    }
    return result text
}

# A link to another page keeps that page's name, which is in the manual's folder.
function unlink(text,    link, label, page) {
    while (match(text, /\[[^][]*\]\([^()]*\)/)) {
        link = substr(text, RSTART + 1, RLENGTH - 2)
        label = substr(link, 1, index(link, "](") - 1)
        page = substr(link, index(link, "](") + 2)
        sub(/#.*/, "", page)
        text = substr(text, 1, RSTART - 1) label (page ? " (" page ")" : "") \
            substr(text, RSTART + RLENGTH)
    }
    return text
}

function inline(text) {
    return embolden(embolden(escape(unlink(text)), "`"), "**")
}

function split_row(line, cells,    count, i) {
    count = split(replace_all(line, "\\|", "\001"), cells, /[ ]*[|][ ]*/)
    for (i = 2; i < count; i++)
        cells[i - 1] = replace_all(cells[i], "\001", "|")
    return count - 2
}

function table_row(line,    cells, count, i) {
    if (++table_line == 1)
        split_row(line, heads)
    if (table_line <= 2)
        return
    count = split_row(line, cells)
    print ".TP\n" inline(cells[1])
    for (i = 2; i <= count; i++) {
        if (cells[i] != "")
            print inline((count == 2 || heads[i] == "Meaning" ? "" : heads[i] ": ") cells[i]) \
                (cells[i] ~ /[.][*]*$/ ? "" : ".")
    }
}

function include_table(page, heading,    path, line, is_under) {
    path = FILENAME
    sub(/[^\/]*$/, page, path)
    while ((getline line < path) > 0 && (!table_line || line ~ /^[|]/)) {
        is_under = is_under || line ~ "^#+ " heading "$"
        if (is_under && line ~ /^[|]/)
            table_row(line)
    }
    close(path)
    if (!table_line) {
        print "no table under \"" heading "\" in " path > "/dev/stderr"
        exit 1
    }
}

NR == 1 {
    print ".TH LCDD.CONF 5 \"\" lcdd \"File Formats Manual\"\n.nr HY 0\n.nh\n.ds AD l\n.ad l"
    print ".SH NAME\nlcdd.conf \\- settings of the character LCD service\n.SH DESCRIPTION"
    next
}
/^```/ { print (in_code = !in_code) ? ".PP\n.RS 4\n.EX" : ".EE\n.RE"; next }
in_code { print escape($0); next }
/^$/ { table_line = in_text = 0; next }
/^<!-- man: / { heading = $0; gsub(/^<!-- man: [^ ]* | -->$/, "", heading); include_table($3, heading); next }
/^## / { print ".SH " toupper(substr($0, 4)); next }
/^### / { print ".SS " substr($0, 5); next }
/^[|]/ { table_row($0); next }
/^    / && !in_text { print ".PP\n.RS 4\n.EX\n" escape(substr($0, 5)) "\n.EE\n.RE"; next }
/^- / { print ".IP \\(bu 2"; in_text = 1; sub(/^- /, "") }
!in_text++ { print ".PP" }
{ sub(/^ +/, ""); print inline($0) }

END {
    print ".SH SEE ALSO\n\\fBlcdd\\fR(8), \\fBlcdctl\\fR(1), and the pages named above, in"
    print "\\fI/usr/share/doc/lcdd/docs\\fR."
}
