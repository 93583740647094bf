using System.Collections.Specialized;
using System.Web;

namespace FudanCcdc.Pipeline.Data.Reading;

/// <summary>Reads a CSV table that comes a page at a time: by Socrata's protocol, or by Link headers.</summary>
internal sealed partial class Pages(Func<Uri, Reply> fetch, int mostBytes)
{
    /// <summary>What Socrata gives where an address has no $limit.</summary>
    private const int DefaultRows = 1000;

    /// <summary>The most that every version of Socrata's protocol allows.</summary>
    private const int RowsAskedFor = 50_000;

    public byte[] ReadAll(Uri url)
    {
        Reply first = fetch(url);
        bool isJson = first.Body is [(byte)'[' or (byte)'{', ..];
        if (isJson)
        {
            return first.Body;
        }

        if (NextLink(first) is not null)
        {
            return Join(Linked(first));
        }

        return IsFullSocrataPage(first) ? Join(ByOffset(first.Address)) : first.Body;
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
            yield return page;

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
        while (NextLink(reply) is Uri next)
        {
            reply = seen.Add(next) ? fetch(next) : throw DoNotFit();
            yield return reply.Body;
        }
    }

    private static Uri? NextLink(Reply reply)
    {
        reply.Headers.TryGetValues("Link", out IEnumerable<string>? links);
        Match next = LinkToNext().Match(string.Join(',', links ?? []));
        if (!next.Success)
        {
            return null;
        }

        return Uri.TryCreate(reply.Address, next.Groups[1].Value, out Uri? address) ? address : throw DoNotFit();
    }

    /// <summary>Every page must have the first one's header, and rows other than those of the page before.</summary>
    private byte[] Join(IEnumerable<byte[]> pages)
    {
        using var table = new MemoryStream();
        byte[] before = [];
        foreach (byte[] page in pages.Where(page => RowsIn(page) > 0))
        {
            int headerLength = before.AsSpan().IndexOf((byte)'\n') + 1;
            if (!page.AsSpan().StartsWith(before.AsSpan(0, headerLength)) || page.AsSpan().SequenceEqual(before))
            {
                throw DoNotFit();
            }

            Limits.Check(table.Length + page.Length, mostBytes, "bytes");
            table.Write(page.AsSpan(headerLength));
            if (page[^1] != '\n')
            {
                table.WriteByte((byte)'\n');
            }

            before = page;
        }

        return table.ToArray();
    }

    /// <summary>Rows under the header. A line break inside quotes does not end a row.</summary>
    private static int RowsIn(ReadOnlySpan<byte> page)
    {
        int rows = 0;
        bool isQuoted = false;
        foreach (byte letter in page.TrimEnd("\r\n"u8))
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

    [GeneratedRegex(@"/resource/\w{4}-\w{4}\.[ct]sv$")]
    private static partial Regex SocrataPath();

    [GeneratedRegex("""<([^>]*)>[^<]*;\s*rel="?next\b""", RegexOptions.IgnoreCase)]
    private static partial Regex LinkToNext();
}
