using System.IO.Compression;
using System.Text;
using Parquet;
using Parquet.Schema;

namespace FudanCcdc.Pipeline.Tests.Data.Reading;

/// <summary>Writes small files in the formats that can hold a table.</summary>
internal static class Containers
{
    public static byte[] Zip(params (string Name, string Text)[] files)
    {
        using var bytes = new MemoryStream();
        using (var zip = new ZipArchive(bytes, ZipArchiveMode.Create, leaveOpen: true))
        {
            foreach ((string name, string text) in files)
            {
                using Stream entry = zip.CreateEntry(name).Open();
                entry.Write(Encoding.UTF8.GetBytes(text));
            }
        }

        return bytes.ToArray();
    }

    /// <summary>A few kilobytes that unpack to so many rows of zeros.</summary>
    public static async Task<byte[]> ParquetOfZeros(int rows)
    {
        var field = new DataField<int>("cases");
        using var bytes = new MemoryStream();
        await using (ParquetWriter writer = await ParquetWriter.CreateAsync(new ParquetSchema(field), bytes))
        {
            using ParquetRowGroupWriter group = writer.CreateRowGroup();
            await group.WriteAsync<int>(field, new int[rows]);
        }

        return bytes.ToArray();
    }

    public static byte[] Parquet(string[][] rows) => Task.Run(() => WriteParquet(rows)).GetAwaiter().GetResult();

    /// <summary>A cell written as 2021-03-12 is stored as a day's number, with a date's style.</summary>
    public static byte[] Workbook(string[][] rows, string date1904, bool styleDates = true)
    {
        const string Root = "http://schemas.openxmlformats.org";
        const string Main = $"xmlns='{Root}/spreadsheetml/2006/main'";
        const string Links = $"{Root}/officeDocument/2006/relationships";
        DateOnly dayZero = date1904 is "1" or "true" ? new DateOnly(1904, 1, 1) : new DateOnly(1899, 12, 30);
        string data = string.Concat(
            rows.Select((row, i) => $"<row r='{i + 1}'>{string.Concat(row.Select(Cell))}</row>")
        );
        return Zip(
            (
                "xl/workbook.xml",
                $"<workbook {Main} xmlns:r='{Links}'><workbookPr date1904='{date1904}'/>"
                    + "<sheets><sheet name='Cases' sheetId='1' r:id='a'/></sheets></workbook>"
            ),
            (
                "xl/_rels/workbook.xml.rels",
                $"<Relationships xmlns='{Root}/package/2006/relationships'>"
                    + $"<Relationship Id='a' Type='{Links}/worksheet' Target='worksheets/sheet1.xml'/>"
                    + $"<Relationship Id='b' Type='{Links}/styles' Target='styles.xml'/></Relationships>"
            ),
            (
                "xl/styles.xml",
                $"<styleSheet {Main}><cellXfs><xf numFmtId='0'/><xf numFmtId='14'/></cellXfs></styleSheet>"
            ),
            ("xl/worksheets/sheet1.xml", $"<worksheet {Main}><sheetData>{data}</sheetData></worksheet>")
        );

        string Cell(string text) =>
            DateOnly.TryParseExact(text, "yyyy-MM-dd", out DateOnly date)
                ? $"<c s='{(styleDates ? 1 : 0)}'><v>{date.DaysAfter(dayZero)}</v></c>"
                : $"<c t='str'><v>{text}</v></c>";
    }

    private static async Task<byte[]> WriteParquet(string[][] rows)
    {
        DataField[] fields = [.. rows[0].Select(name => new DataField<string>(name))];
        using var bytes = new MemoryStream();
        await using (ParquetWriter writer = await ParquetWriter.CreateAsync(new ParquetSchema(fields), bytes))
        {
            using ParquetRowGroupWriter group = writer.CreateRowGroup();
            for (int column = 0; column < fields.Length; column++)
            {
                await group.WriteAsync(fields[column], rows.Skip(1).Select(row => row[column]).ToArray());
            }
        }

        return bytes.ToArray();
    }
}
