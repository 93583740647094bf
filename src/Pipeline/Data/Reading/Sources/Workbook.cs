using System.IO.Compression;
using System.Xml;
using ExcelDataReader;

namespace FudanCcdc.Pipeline.Data.Reading;

/// <summary>Reads each sheet of an Excel file into a grid.</summary>
internal static class Workbook
{
    /// <summary>The days from the start of Excel's usual calendar to the start of its 1904 calendar.</summary>
    private const int DaysTo1904 = 1462;

    public static List<(string Name, Grid Grid)> Read(byte[] bytes)
    {
        TextEncodings.Register();
        try
        {
            CheckUnpackedSize(bytes);
            string? mark1904 = MarkOf1904(bytes);
            using IExcelDataReader reader = ExcelReaderFactory.CreateReader(new MemoryStream(bytes));
            var sheets = new List<(string, Grid)>();
            do
            {
                Limits.Check((long)reader.RowCount * reader.FieldCount, Limits.Cells, "cells");
                var grid = new Grid { DaysAddedToSerials = mark1904 is "1" or "true" ? DaysTo1904 : 0 };
                while (reader.Read())
                {
                    for (int field = 0; field < reader.FieldCount; field++)
                    {
                        object? value = reader.GetValue(field);

                        // The library heeds date1904="1", but not "true", which means the same.
                        if (mark1904 == "true" && value is DateTime early)
                        {
                            value = early.AddDays(DaysTo1904);
                        }

                        grid.Add(Text(value));
                    }

                    grid.EndRow();
                }

                sheets.Add((reader.Name, grid));
            } while (reader.NextResult());
            return sheets;
        }
        catch (Exception error) when (error is not (InputException or OutOfMemoryException))
        {
            // The library reports damage with whatever its zip and XML readers throw.
            throw new InputException(
                "this is a damaged or protected workbook, or a zip file that is not one. Save it again as xlsx or CSV."
            );
        }
    }

    /// <summary>A cell as text.</summary>
    public static string Text(object? value) =>
        value switch
        {
            DateTime time => DateOnly.FromDateTime(time).Iso(),
            DateOnly date => date.Iso(),
            float single => Text(
                double.Parse(single.ToString(CultureInfo.InvariantCulture), CultureInfo.InvariantCulture)
            ),
            decimal exact => Text((double)exact),
            double number => Unmistakable(number),
            _ => Convert.ToString(value, CultureInfo.InvariantCulture) ?? "",
        };

    /// <summary>With 15 digits, and a fourth decimal where 1.234 could be taken for a thousands separator.</summary>
    private static string Unmistakable(double number)
    {
        string text = number.ToString(double.IsInteger(number) ? "F0" : "G15", CultureInfo.InvariantCulture);
        return text is [.., '.', _, _, _] ? text + "0" : text;
    }

    /// <summary>The date1904 attribute of an xlsx file; null if it has none.</summary>
    private static string? MarkOf1904(byte[] bytes)
    {
        if (!ZippedTable.IsZip(bytes))
        {
            return null;
        }

        using var zip = new ZipArchive(new MemoryStream(bytes));
        using Stream? part = zip.GetEntry("xl/workbook.xml")?.Open();
        if (part is null)
        {
            return null;
        }

        using var xml = XmlReader.Create(part);
        while (xml.Read())
        {
            if (xml.LocalName == "workbookPr" && xml.GetAttribute("date1904") is string mark)
            {
                return mark;
            }
        }

        return null;
    }

    private static void CheckUnpackedSize(byte[] bytes)
    {
        if (ZippedTable.IsZip(bytes))
        {
            using var zip = new ZipArchive(new MemoryStream(bytes));
            Limits.Check(
                zip.Entries.Sum(entry => Math.Min(entry.Length, Limits.Bytes + 1L)),
                Limits.Bytes,
                "bytes once unpacked"
            );
        }
    }
}
