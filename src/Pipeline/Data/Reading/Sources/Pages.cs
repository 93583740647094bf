using System.Collections.Specialized;
using System.Web;

namespace FudanCcdc.Pipeline.Data.Reading;

/// <summary>Reads a table that comes a page at a time: by Socrata's protocol, or by Link headers.</summary>
internal sealed partial class Pages(Func<Uri, Reply> fetch, int mostBytes)
{
    /// <summary>What Socrata gives where an address has no $limit.</summary>
    private const int DefaultRows = 1000;

    /// <summary>The most that every version of Socrata's protocol allows.</summary>
    private const int RowsAskedFor = 50_000;

    public byte[] ReadAll(Uri url)
    {
        Reply first = fetch(url);
        byte[] table =
            (LinkOf(first, "next") ?? LinkOf(first, "last")) is not null ? Join(Linked(first))
            : IsFullSocrataPage(first) ? Join(ByOffset(first.Address))
            : first.Body;

        // The rows of a workbook or of a zip file cannot be counted here.
        if (
            first.RowsPromised is long promised
            && InputSource.WithoutGzip(table, mostBytes) is byte[] text
            && !text.Contains((byte)0)
            && RowsIn(text) is int rows
            && rows < promised
        )
        {
            throw new InputException(
                $"the server {(first.HidesTotal ? "may have more" : $"has {promised:N0}")} rows, and gave {rows:N0} with no way to the rest. "
                    + "Ask for all of them in the address, or download the whole table and give its path."
            );
        }

        return table;
    }

    private static bool IsFullSocrataPage(Reply reply)
    {
        if (!reply.Headers.Contains("X-SODA2-Fields") && !SocrataPath().IsMatch(reply.Address.AbsolutePath))
        {
            return false;
        }

        int rows = RowsIn(reply.Body);
        int? limit = Number(HttpUtility.ParseQueryString(reply.Address.Query)["$limit"]);
        return rows == limit || rows is DefaultRows or RowsAskedFor;
    }

    /// <summary>Starts again from the first row, because pages fit together only if their order is fixed.</summary>
    private IEnumerable<byte[]> ByOffset(Uri url)
    {
        NameValueCollection query = HttpUtility.ParseQueryString(url.Query);
        if (query["$query"] is not null)
        {
            throw new InputException(
                "the server gave one full page of a $query, so the table may be cut short. "
                    + "End the query with a LIMIT above its number of rows."
            );
        }

        string tieBreak = query["$group"] ?? ":id";
        query["$order"] = query["$order"] is string order ? $"{order},{tieBreak}" : tieBreak;
        query["$limit"] = RowsAskedFor.ToString(CultureInfo.InvariantCulture);
        int offset = Number(query["$offset"]) ?? 0;
        while (true)
        {
            query["$offset"] = offset.ToString(CultureInfo.InvariantCulture);
            byte[] page = fetch(new UriBuilder(url) { Query = query.ToString() }.Uri).Body;

            // Some servers end with a blank page. After a full one, that may as well be a fault, and does not fit.
            if (page.Length > 0 || offset % DefaultRows == 0)
            {
                yield return page;
            }

            // A server may give fewer rows than were asked for, so only an empty page is the end.
            int rows = RowsIn(page);
            if (rows == 0)
            {
                yield break;
            }

            offset += rows;
        }
    }

    private IEnumerable<byte[]> Linked(Reply reply)
    {
        yield return reply.Body;
        HashSet<Uri> seen = [reply.Address];
        Uri? last = LinkOf(reply, "last");
        while (LinkOf(reply, "next") is Uri next)
        {
            reply = seen.Add(next) ? fetch(next) : throw DoNotFit();
            last = LinkOf(reply, "last") ?? last;
            yield return reply.Body;
        }

        // One page may have two addresses, so the last is known by its content.
        if (last is not null && last != reply.Address && !fetch(last).Body.SequenceEqual(reply.Body))
        {
            throw DoNotFit();
        }
    }

    private static Uri? LinkOf(Reply reply, string relation)
    {
        reply.Headers.TryGetValues("Link", out IEnumerable<string>? links);
        Match? link = Link()
            .Matches(string.Join(',', links ?? []))
            .FirstOrDefault(one =>
                one.Groups["relations"].Value.Split(' ').Contains(relation, StringComparer.OrdinalIgnoreCase)
            );
        if (link is null)
        {
            return null;
        }

        return Uri.TryCreate(reply.Address, link.Groups["address"].Value, out Uri? address)
            ? address
            : throw DoNotFit();
    }

    private static byte[] HeaderOf(byte[] page)
    {
        int end = page.AsSpan().IndexOf((byte)'\n');
        return [.. page.AsSpan(..(end < 0 ? page.Length : end)).TrimEnd((byte)'\r')];
    }

    private byte[] Join(IEnumerable<byte[]> pages)
    {
        List<byte[]> filled = [];
        long bytes = 0;
        foreach (byte[] page in pages)
        {
            if (filled.Count > 0 && !Follows(page, filled[^1]))
            {
                throw DoNotFit();
            }

            bytes += page.Length;
            Limits.Check(bytes, mostBytes, "bytes");
            filled.Add(page);
        }

        return filled is [byte[] first, ..] && JsonRows.IsJson(first) ? JsonRows.Joined(filled) : JoinedText(filled);
    }

    /// <summary>A page has the form of the one before it, even if it has no row, and is not that page again.</summary>
    private static bool Follows(byte[] page, byte[] before)
    {
        bool isAlike = JsonRows.IsJson(before)
            ? JsonRows.IsJson(page) && JsonRows.AreAlike(page, before)
            : HeaderOf(page).SequenceEqual(HeaderOf(before));
        return isAlike && (!page.SequenceEqual(before) || RowsIn(page) == 0);
    }

    private static byte[] JoinedText(List<byte[]> pages)
    {
        using var table = new MemoryStream();
        foreach (byte[] page in pages.Where(page => RowsIn(page) > 0))
        {
            int headerLength = table.Length == 0 ? 0 : page.AsSpan().IndexOf((byte)'\n') + 1;
            table.Write(page.AsSpan(headerLength));
            if (page[^1] != '\n')
            {
                table.WriteByte((byte)'\n');
            }
        }

        return table.ToArray();
    }

    /// <summary>Rows under the header. A line break inside quotes does not end a row.</summary>
    private static int RowsIn(byte[] page)
    {
        if (JsonRows.IsJson(page))
        {
            return JsonRows.Count(page);
        }

        int rows = 0;
        bool isQuoted = false;
        foreach (byte letter in page.AsSpan().TrimEnd("\r\n"u8))
        {
            isQuoted ^= letter == '"';
            rows += letter == '\n' && !isQuoted ? 1 : 0;
        }

        return rows;
    }

    private static int? Number(string? text) =>
        int.TryParse(text, CultureInfo.InvariantCulture, out int number) ? number : null;

    private static InputException DoNotFit() =>
        new(
            "the server gives the table in pages that do not fit together, so it may be cut short. "
                + "Download all of it and give its path."
        );

    [GeneratedRegex(@"/resource/\w{4}-\w{4}\.(?:csv|tsv|json)$")]
    private static partial Regex SocrataPath();

    [GeneratedRegex(
        """<(?<address>[^>]*)>[^<]*;\s*rel\s*=\s*(?:["'](?<relations>[^"']*)|(?<relations>[\w-]+))""",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Link();
}
