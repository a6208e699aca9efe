using System.IO.Compression;
using System.Text;

namespace EpiNet.Ingest.Tests;

/// <summary>Archives and workbooks, written here so that no binary fixture is needed.</summary>
internal static class Packed
{
    public static byte[] Gzip(string text) => Gzip(Encoding.UTF8.GetBytes(text));

    public static byte[] Gzip(byte[] bytes)
    {
        using var packed = new MemoryStream();
        using (var packer = new GZipStream(packed, CompressionLevel.Optimal))
        {
            packer.Write(bytes);
        }

        return packed.ToArray();
    }

    public static byte[] Zip(params (string Name, string Text)[] files) =>
        Zip(files.Select(file => (file.Name, Encoding.UTF8.GetBytes(file.Text))));

    public static byte[] Zip(IEnumerable<(string Name, byte[] Bytes)> files)
    {
        using var packed = new MemoryStream();
        using (var zip = new ZipArchive(packed, ZipArchiveMode.Create))
        {
            foreach (var (name, bytes) in files)
            {
                var entry = zip.CreateEntry(name);
                entry.LastWriteTime = new DateTimeOffset(2021, 1, 1, 0, 0, 0, TimeSpan.Zero);
                using var stream = entry.Open();
                stream.Write(bytes);
            }
        }

        return packed.ToArray();
    }

    /// <summary>A workbook with each of its parts rewritten.</summary>
    public static byte[] Edited(byte[] workbook, Func<string, string> edit)
    {
        using var zip = new ZipArchive(new MemoryStream(workbook));
        return Zip([
            .. zip.Entries.Select(entry => (entry.FullName, edit(new StreamReader(entry.Open()).ReadToEnd()))),
        ]);
    }

    /// <summary>
    /// Each sheet is given as CSV. A number is stored as one, and one after <c>@</c> is formatted as a date.
    /// </summary>
    public static byte[] Workbook(params string[] sheets)
    {
        const string Main = "xmlns='http://schemas.openxmlformats.org/spreadsheetml/2006/main'";
        const string Relations = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
        var parts = new List<(string Name, string Text)>();
        var numbers = Enumerable.Range(1, sheets.Length).ToList();
        Add(
            "xl/workbook.xml",
            $"<workbook {Main} xmlns:r='{Relations}'><sheets>"
                + string.Concat(numbers.Select(n => $"<sheet name='S{n}' sheetId='{n}' r:id='r{n}'/>"))
                + "</sheets></workbook>"
        );
        Add(
            "xl/_rels/workbook.xml.rels",
            "<Relationships xmlns='http://schemas.openxmlformats.org/package/2006/relationships'>"
                + string.Concat(
                    numbers.Select(n =>
                        $"<Relationship Id='r{n}' Type='{Relations}/worksheet' Target='worksheets/sheet{n}.xml'/>"
                    )
                )
                + $"<Relationship Id='s' Type='{Relations}/styles' Target='styles.xml'/></Relationships>"
        );
        Add(
            "xl/styles.xml",
            $"<styleSheet {Main}><cellXfs><xf numFmtId='0'/><xf "
                + "numFmtId='14' applyNumberFormat='1'/></cellXfs></styleSheet>"
        );
        numbers.ForEach(n =>
            Add(
                $"xl/worksheets/sheet{n}.xml",
                "<worksheet "
                    + $"{Main}><sheetData>{string.Concat(sheets[n - 1].Split('\n').Select(Row))}</sheetData></worksheet>"
            )
        );

        return Zip([.. parts]);

        void Add(string name, string xml) => parts.Add((name, xml));
    }

    private static string Row(string line, int row) =>
        $"<row r='{row + 1}'>"
        + string.Concat(
            line.Split(',')
                .Select(
                    (cell, column) =>
                        $"<c r='{(char)('A' + column)}{row + 1}'"
                        + (
                            cell.StartsWith('@') ? $" s='1'><v>{cell[1..]}</v>"
                            : double.TryParse(cell, out _) ? $"><v>{cell}</v>"
                            : $" t='inlineStr'><is><t>{cell}</t></is>"
                        )
                        + "</c>"
                )
        )
        + "</row>";
}
