using System.IO.Compression;
using System.Security;
using GridSoc.Reporting.Page;

namespace GridSoc.Reporting.Tables;

/// <summary>A sheet's width in letters, and how many of its first columns say what a row is.</summary>
internal sealed record PrintedSheet(string Name, double Width, int HeadingColumns);

/// <summary>
/// Makes each sheet of a workbook print across A4, as few pages wide as can be read, with its headings on every page. The library that
/// writes the workbook has no such settings, so they are put into its XML.
/// </summary>
internal static class PageSetup
{
    private const double MostLettersAcross = 300;

    public static byte[] Apply(byte[] workbook, PrintedSheet[] sheets, string? title)
    {
        using var source = new ZipArchive(new MemoryStream(workbook));
        using var copy = new MemoryStream();
        using (var target = new ZipArchive(copy, ZipArchiveMode.Create))
        {
            foreach (ZipArchiveEntry entry in source.Entries)
            {
                using var reader = new StreamReader(entry.Open());
                string xml = reader.ReadToEnd();
                if (entry.FullName == "xl/workbook.xml")
                    xml = WithHeadingsRepeated(xml, sheets);
                else if (
                    sheets.Where((_, i) => entry.FullName == $"xl/worksheets/sheet{i + 1}.xml").FirstOrDefault() is
                    { } sheet
                )
                    xml = FittedToThePage(xml, title, (int)Math.Ceiling(sheet.Width / MostLettersAcross));
                using var writer = new StreamWriter(
                    target.CreateEntry(entry.FullName, CompressionLevel.Fastest).Open()
                );
                writer.Write(xml);
            }
        }
        return copy.ToArray();
    }

    private static string WithHeadingsRepeated(string xml, PrintedSheet[] sheets)
    {
        static string Headings(PrintedSheet sheet)
        {
            string name = SecurityElement.Escape($"'{sheet.Name.Replace("'", "''", StringComparison.Ordinal)}'");
            return $"{name}!$A:${(char)('A' + sheet.HeadingColumns - 1)},{name}!$1:$1";
        }
        IEnumerable<string> names = sheets.Select(
            (sheet, i) =>
                $"<definedName name=\"_xlnm.Print_Titles\" localSheetId=\"{i}\">{Headings(sheet)}</definedName>"
        );
        return xml.Replace(
            "</sheets>",
            $"</sheets><definedNames>{string.Concat(names)}</definedNames>",
            StringComparison.Ordinal
        );
    }

    private static string FittedToThePage(string xml, string? title, int pagesAcross)
    {
        // In a header, & starts a code. The whole may have 255 letters.
        string text = Sheet.Printable(PageRenderer.Shortened(title ?? "")).Replace("&", "&&", StringComparison.Ordinal);
        int content = xml.IndexOf('>', xml.IndexOf("<worksheet", StringComparison.Ordinal)) + 1;
        return xml.Insert(content, "<sheetPr><pageSetUpPr fitToPage=\"1\"/></sheetPr>")
            .Replace(
                "</worksheet>",
                "<pageMargins left=\"0.4\" right=\"0.4\" top=\"0.7\" bottom=\"0.7\" header=\"0.3\" footer=\"0.3\"/>"
                    + $"<pageSetup paperSize=\"9\" orientation=\"landscape\" fitToWidth=\"{pagesAcross}\" fitToHeight=\"0\"/>"
                    + $"<headerFooter><oddHeader>&amp;L {SecurityElement.Escape(text)}&amp;R&amp;A</oddHeader><oddFooter>&amp;C&amp;P / &amp;N</oddFooter></headerFooter></worksheet>",
                StringComparison.Ordinal
            );
    }
}
