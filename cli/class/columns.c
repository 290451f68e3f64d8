#include "cli/class/columns.h"
#include "cli/show/message.h"
#include "codec/user_name.h"

enum {
    MAX_TITLE_ROWS = 20
};

typedef enum {
    ROLE_FIRST_NAME,
    ROLE_LAST_NAME,
    ROLE_NAME, /* the whole, or the part that no other column has */
    ROLE_PERSON,
    ROLE_EMAIL,
    ROLE_ID,
    ROLE_COUNT
} Role;

/* Without their spaces and signs. */
static const char *const headings[ROLE_COUNT] = {
    [ROLE_FIRST_NAME] = "firstname firstnames givenname givennames forename forenames first fname "
                        "studentfirstname vorname prénom prenom voornaam förnamn fornavn etunimi "
                        "imię jméno",
    [ROLE_LAST_NAME] =
        "lastname surname familyname last lname studentlastname nachname "
        "familienname nomdefamille achternaam efternamn etternavn efternavn sukunimi "
        "apellido apellidos cognome sobrenome nazwisko příjmení",
    [ROLE_NAME] = "name names fullname studentname studentsname studentnames displayname pupilname "
                  "nom nomcomplet nombre nombres nombrecompleto nome naam namn navn nimi "
                  "imięinazwisko имя фио 姓名 氏名 이름",
    [ROLE_PERSON] = "student students pupil pupils learner participant person user schüler élève "
                    "étudiant alumno estudiante aluno leerling elev",
    [ROLE_EMAIL] = "email emailaddress mail studentemail emailadresse courriel correo epost",
    [ROLE_ID] = "id studentid studentnumber studentno idnumber number userid username login "
                "sisuserid matrikelnummer"};

static bool is_among(Bytes word, const char *list)
{
    Bytes words = bytes_of(list);
    for (size_t start = 0, end; word.size && start < words.size; start = end + 1) {
        end = bytes_find(words, start, ' ');
        if (name_compare_folded(word, bytes_slice(words, start, end)) == 0)
            return true;
    }
    return false;
}

static bool is_letter(char byte)
{
    return (unsigned char)byte >= 0x80 || (ascii_lower(byte) >= 'a' && ascii_lower(byte) <= 'z');
}

/* ROLE_COUNT if it is no heading that we know. A note in brackets is passed over. */
static Role role_of(Bytes cell)
{
    Buffer letters = {0};
    for (size_t i = 0; i < bytes_find(cell, 0, '('); i++)
        if (is_letter(cell.data[i]) || is_digit(cell.data[i]))
            buffer_add_byte(&letters, cell.data[i]);
    Role role = 0;
    while (role < ROLE_COUNT && !is_among(buffer_bytes(&letters), headings[role]))
        role++;
    buffer_free(&letters);
    return role;
}

/* How many headings the row has, or 0 if none is of a name. */
static size_t read_heading(const TableRow *row, Columns *columns)
{
    size_t at[ROLE_COUNT + 1], count = 0;
    for (Role role = 0; role <= ROLE_COUNT; role++)
        at[role] = NO_COLUMN;
    for (size_t column = row->count; column--;) {
        Role role = role_of(row->cells[column]);
        at[role] = column;
        count += role != ROLE_COUNT;
    }
    size_t first = at[ROLE_FIRST_NAME], last = at[ROLE_LAST_NAME], name = at[ROLE_NAME];
    first = first == NO_COLUMN ? name : first;
    last = last == NO_COLUMN && first != name ? name : last;
    if (first == NO_COLUMN ||
        (last == NO_COLUMN && first != name && at[ROLE_PERSON] != NO_COLUMN)) {
        first = at[ROLE_PERSON] == NO_COLUMN ? last : at[ROLE_PERSON];
        last = NO_COLUMN;
    }
    *columns = (Columns){.name = first,
                         .last_name = last,
                         .mark = at[ROLE_EMAIL] == NO_COLUMN ? at[ROLE_ID] : at[ROLE_EMAIL],
                         .has_heading = true};
    return first == NO_COLUMN ? 0 : count;
}

/* Of the first rows, the one with most headings: a title such as "Students" has fewer. */
static size_t find_heading(const Table *table, Columns *columns)
{
    size_t most = 0;
    bool may_be_title = false;
    for (size_t i = 0; i < table->count && i < MAX_TITLE_ROWS; i++) {
        Columns found;
        size_t count = read_heading(table_row(table, i), &found);
        if (count > most || (count == most && may_be_title && i == columns->first_row)) {
            most = count;
            may_be_title = role_of(row_cell(table_row(table, i), found.name)) == ROLE_PERSON;
            *columns = found;
            columns->first_row = i + 1;
        }
    }
    return most;
}

static bool looks_like_name(Bytes cell)
{
    bool has_letter = false;
    for (size_t i = 0; i < cell.size; i++) {
        if (is_digit(cell.data[i]) || cell.data[i] == '@')
            return false;
        has_letter |= is_letter(cell.data[i]);
    }
    return has_letter;
}

/* With no heading, a column of names is one that mostly has letters, and no digit or @. */
static bool guess_columns(const Table *table, Columns *columns, const char *path)
{
    *columns = (Columns){0, NO_COLUMN, NO_COLUMN, NO_COLUMN, false};
    size_t width = 0, name_count = 0, used_count = 0, used = 0;
    for (size_t i = 0; i < table->count; i++)
        width = table_row(table, i)->count > width ? table_row(table, i)->count : width;
    for (size_t column = width; column--;) {
        size_t names = 0, texts = 0;
        for (size_t i = 0; i < table->count; i++) {
            names += looks_like_name(row_cell(table_row(table, i), column));
            texts += row_cell(table_row(table, i), column).size > 0;
        }
        used = texts ? column : used;
        used_count += texts > 0;
        name_count += 2 * names > texts;
        if (2 * names > texts)
            columns->name = column;
        else if (texts == table->count)
            columns->mark = column;
    }
    for (size_t column = 0; column < width; column++)
        if (role_of(row_cell(table_row(table, 0), column)) != ROLE_COUNT)
            used_count = name_count = 0;
    if (used_count == 1)
        *columns = (Columns){0, used, NO_COLUMN, NO_COLUMN, false};
    return used_count == 1 || name_count == 1 ||
           complain("cannot tell which columns of %s hold the names; put a heading above them: "
                    "Name, or First name and Last name",
                    path);
}

static size_t count_split_rows(const Table *table)
{
    size_t count = 0;
    for (size_t i = 0; i < table->count; i++)
        count += table_row(table, i)->count > 1;
    return count;
}

/* The separator that shows most headings; with none, one that most rows have. A heading that stands
 * alone says that there is one column, though its names may be "Lee, Zoë". */
static char choose_separator(Bytes text)
{
    char best = '\xFF'; /* which no UTF-8 has, so that each line is one cell */
    size_t best_merit = 0;
    for (const char *separator = "\t;,|"; *separator; separator++) {
        Table table = {0};
        Columns columns = {0};
        size_t count = table_parse(&table, text, *separator) ? find_heading(&table, &columns) : 0;
        size_t merit = count ? count + 1 : 2 * count_split_rows(&table) > table.count;
        if (count && table_row(&table, columns.first_row - 1)->count == 1)
            merit = 0;
        if (merit > best_merit) {
            best = *separator;
            best_merit = merit;
        }
        table_free(&table);
    }
    return best;
}

bool columns_find(Columns *columns, Table *table, Bytes text, const char *path)
{
    *columns = (Columns){0};
    if (!table_parse(table, text, choose_separator(text)))
        return complain("out of memory");
    if (table->open_quote_line)
        return complain("line %zu of %s opens a quotation that never ends", table->open_quote_line,
                        path);
    if (!table->count)
        return complain("%s is empty", path);
    return find_heading(table, columns) || guess_columns(table, columns, path);
}
