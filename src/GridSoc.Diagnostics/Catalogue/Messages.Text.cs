using static GridSoc.Diagnostics.Diagnostic;

namespace GridSoc.Diagnostics;

internal static partial class Messages
{
    public static Diagnostic TableHasNoRows(string path) =>
        Error($"{path} has a header but no rows. Add them below it.");

    public static Diagnostic RowTooWide(int count, int columns, char separator) =>
        Error(
            $"it has {count} cells, and the header {columns}. "
                + $"Put quotes around any cell that holds a '{separator}', such as a decimal comma or a name."
        );

    public static Diagnostic SeveralSheets(string path, string names) =>
        Error($"{path} has several sheets with the columns {names}. Keep one, or save it as CSV.");

    public static Diagnostic TableIsEmpty(string path, string names) =>
        Error($"{path} is empty. It needs a header with the columns {names}.");

    public static Diagnostic TableHasOneColumn(string path, int line, string text, string names) =>
        Error(
            $"{path} has only one column: row {line} reads {text}. "
                + $"It needs at least two, separated by commas, semicolons or tabs, and among them {names}."
        );

    public static Diagnostic ColumnMissing(string path, string name, Diagnostic? hint, int line, Diagnostic names) =>
        Error(
            $"{path} has no column '{name}'.{hint} Row {line} reads: {names}. "
                + $"Rename the column to '{name}', and separate cells with commas, semicolons or tabs."
        );

    public static Diagnostic ColumnTwice(string path, string name) =>
        Error($"{path} has two columns named '{name}'. Rename or remove one.");

    public static Diagnostic CellIsEmpty() => Error($"it is empty or NA, and a number is needed here. Fill it in.");

    public static Diagnostic CellImpossible(double value, string possible) =>
        Error($"{value} is not possible ({possible}). Check the unit, and leave a missing value empty.");

    public static Diagnostic NamesLookAlike(string first, int firstRow, string second, int secondRow) =>
        Warning(
            $"'{first}' (row {firstRow}) and '{second}' (row {secondRow}) are counted as two names. "
                + $"If they are one, spell them the same."
        );

    public static Diagnostic NestedTooDeeply(string path) =>
        Error($"{path} nests brackets too deeply. Check that they close.");

    public static Diagnostic UseStraightQuotes() => Phrase($"Use straight quotes (\"), not curly ones.");

    public static Diagnostic UseDecimalPoint() =>
        Phrase($"Write numbers with a decimal point and no thousands separator.");

    public static Diagnostic TomlLineForm() =>
        Phrase($"Each line is key = value, with text in quotes and each key once.");

    public static Diagnostic InvalidToml(string text, string cause, Diagnostic fix) =>
        Error($"`{text}` is not valid TOML ({cause}). {fix}");

    public static Diagnostic KeyGivenTwice(string key) => Error($"'{key}' is given twice. Keep one.");

    public static Diagnostic DidYouMean(string name) => Phrase($" Did you mean '{name}'?");

    public static Diagnostic FormText() => Phrase($"text in quotes");

    public static Diagnostic FormFlag() => Phrase($"true or false, without quotes");

    public static Diagnostic FormNumber() => Phrase($"a number, without quotes");

    public static Diagnostic FormNumberInRange(string? range) => Phrase($"a number from {range}");

    public static Diagnostic FormWholeNumber(int min, int max) => Phrase($"a whole number from {min} to {max}");

    public static Diagnostic FormPercent() => Phrase($"a percentage in quotes, such as \"5%\"");

    public static Diagnostic ChoiceUnknown(string given, Diagnostic? hint, string names) =>
        Error($"'{given}' is not known.{hint} Choose from: {names}.");

    public static Diagnostic FormNames() => Phrase($"a list of names, such as [\"a\", \"b\"]");

    public static Diagnostic FormNumbers() => Phrase($"a list of numbers, such as [1, 2]");

    public static Diagnostic PathIsRemote(string path) =>
        Error($"'{path}' is not a file on this machine. Download it, and give its path.");

    public static Diagnostic FormTable(string key) => Phrase($"a table, written [{key}] or {{ … }}");

    public static Diagnostic FormTables(string key) => Phrase($"tables, each headed [[{key}]]");

    public static Diagnostic KeyUnknown(Diagnostic? hint, string names) =>
        Error($"this key is not known.{hint} Keys here: {names}.");

    public static Diagnostic ValueForm(Diagnostic what) => Error($"must be {what}.");

    public static Diagnostic ValueFormNotThis(Diagnostic what, string given) => Error($"must be {what}, not {given}.");

    public static Diagnostic NumberAmbiguous(string cell) =>
        Error(
            $"'{cell}' could have decimals or thousands. Write it without a thousands separator, or with one "
                + $"more decimal."
        );

    public static Diagnostic NotANumber(string cell) =>
        Error($"'{cell}' is not a number. Give the number alone, without a unit.");

    public static Diagnostic PathIsFolder(string path) => Error($"{path} is a folder. Name a file.");

    public static Diagnostic FileMissing(string path) =>
        Error($"{path} does not exist. Check the spelling and the folder.");

    public static Diagnostic FileTooLarge(string path, int limit) =>
        Error($"{path} is over the limit of {limit} MB for such a file. Check that it is the right one.");

    public static Diagnostic FileUnreadable(string path, string message) =>
        Error($"{path} cannot be read: {message} Check its permissions.");

    public static Diagnostic NotText(string path) =>
        Error(
            $"{path} is not text in UTF-8, UTF-16, GBK or Windows-1252. "
                + $"Check that it is the right file, and save it as UTF-8. For a table you can also name its "
                + $"encoding, such as shift_jis, with `encoding` or --encoding."
        );

    public static Diagnostic TextEncodingGuessed(string path, string encoding) =>
        Warning(
            $"{path} is not UTF-8, and was read as {encoding}. If names look wrong, save it as UTF-8, or for "
                + $"a table name its encoding with `encoding` or --encoding."
        );

    public static Diagnostic OldWorkbook(string path) =>
        Error($"{path} is an old or protected Excel file. Save it as .xlsx or CSV.");

    public static Diagnostic QuoteNotClosed() =>
        Error(
            $"a quote (\") is not closed, so the cells after it run together. "
                + $"Close it, or double it inside a quoted cell."
        );

    public static Diagnostic WorkbookTooLarge(string path, int tableBytes) =>
        Error($"{path} unpacks to over {tableBytes} MB, the limit. Save the table alone, as CSV.");

    public static Diagnostic WorkbookUnreadable(string path, string message) =>
        Error($"{path} cannot be read as an Excel workbook ({message}). Save it again as .xlsx or CSV.");

    public static Diagnostic TableUnitDiffers(string stated, string unit) =>
        Error(
            $"the table gives the unit {stated}, but this column is read in {unit}. "
                + $"Convert the numbers, or correct the unit."
        );

    public static Diagnostic ChoiceIsOpen() =>
        Error(
            $"`gridsoc init` could not tell this from the files. "
                + $"Read the comment above the line, and replace \"CHOOSE\"."
        );

    public static Diagnostic TableUnitUnused(string stated, string unit) =>
        Warning(
            $"the table gives the unit {stated}, which was not used. This column is read in {unit}: check that its numbers are."
        );

    public static Diagnostic ColumnsUnused(string path, Diagnostic names) =>
        Warning(
            $"{path}: these columns were not used: {names}. If one should count, give it the name that the manual does."
        );

    public static Diagnostic RowMayBeTotal(string name) =>
        Alarm($"this row is named '{name}', but was read as any other. If it sums up the rows above, delete it.");

    public static Diagnostic PlacesUnused(string path, Diagnostic columns) =>
        Alarm(
            $"{path}: its rows count for all the land, whatever place they name under {columns}. For values that differ by place, run each place with its own table and `--region`. Otherwise remove the column."
        );
}
