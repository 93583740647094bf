using System.Net;
using System.Net.Http.Headers;
using System.Text;
using FudanCcdc.Learning.Storage;

namespace FudanCcdc.Pipeline.Data.Reading;

/// <summary>One whole answer of a server.</summary>
/// <param name="Address">Where it came from, after any redirects.</param>
/// <param name="Body">Its content.</param>
/// <param name="Headers">Its headers.</param>
internal sealed record Reply(Uri Address, byte[] Body, HttpResponseHeaders Headers)
{
    /// <summary>How many rows its headers say that the whole table has; null if they do not.</summary>
    public long? RowsPromised { get; init; }

    /// <summary>Whether they give no total, but a range that ends as a server's limit would. It then promises one row more.</summary>
    public bool HidesTotal { get; init; }
}

/// <summary>Fetches a URL, with a time-out on each request, a few retries and a size cap.</summary>
internal sealed partial record Download(int MostBytes)
{
    private const int Attempts = 3;

    /// <summary>So much of a refusal's own text is shown.</summary>
    private const int LongestComplaint = 200;

    /// <summary>More redirects than this are a loop.</summary>
    private const int MostRedirects = 20;

    /// <summary>A server that asks for a longer pause is down, and a job should say so rather than hang.</summary>
    private static readonly TimeSpan LongestPause = TimeSpan.FromMinutes(5);

    private static readonly string[] HeadersOfTotal =
    [
        "X-Total-Count",
        "X-Total",
        "X-Total-Results",
        "Total-Count",
        "X-WP-Total",
    ];

    public TimeSpan Timeout { get; init; } = TimeSpan.FromSeconds(120);

    public TimeSpan FirstPause { get; init; } = TimeSpan.FromSeconds(1);

    public Action<TimeSpan> Pause { get; init; } = Thread.Sleep;

    /// <summary>All pages of the table at an address.</summary>
    /// <exception cref="IOException">The server could not be reached, or kept failing.</exception>
    public byte[] Get(Uri url)
    {
        // Redirects are followed here, so that each step can be given or denied the credentials.
        using var handler = new SocketsHttpHandler { AllowAutoRedirect = false };
        using var client = new HttpClient(handler) { Timeout = Timeout, MaxResponseContentBufferSize = MostBytes };
        client.DefaultRequestHeaders.UserAgent.ParseAdd("fudan-ccdc");
        return new Pages(page => GetWithRetries(client, page, given: url), MostBytes).ReadAll(url);
    }

    private Reply GetWithRetries(HttpClient client, Uri url, Uri given)
    {
        for (int attempt = 1; ; attempt++)
        {
            string fault;
            TimeSpan pause = attempt * FirstPause;
            try
            {
                using HttpResponseMessage response = FollowRedirects(client, url, given);
                if (response.IsSuccessStatusCode && !MayPass(response.StatusCode))
                {
                    return Whole(response);
                }

                fault = $"the server answered {(int)response.StatusCode} {response.StatusCode}";
                if (!MayPass(response.StatusCode))
                {
                    throw Refusal(response, fault);
                }

                pause = PauseAskedFor(response.Headers) ?? pause;
            }
            catch (HttpRequestException error)
            {
                if (error.HttpRequestError == HttpRequestError.ConfigurationLimitExceeded)
                {
                    throw Limits.Passed(MostBytes, "bytes");
                }

                fault = error.GetBaseException().Message.TrimEnd('.');
            }
            catch (TaskCanceledException)
            {
                fault = $"it did not arrive within {Timeout.TotalSeconds.Short()} s";
            }

            if (attempt == Attempts || pause > LongestPause)
            {
                string why =
                    attempt == Attempts
                        ? $"after {Attempts} attempts"
                        : $"and asks for a pause of {pause.TotalSeconds.Short()} s";
                throw new IOException(
                    $"{url.Host}{url.AbsolutePath}: {fault}, {why}. Try later, or download the file and give its path."
                );
            }

            Pause(pause);
        }
    }

    /// <summary>A server that finds fault with a query says why in its body.</summary>
    private static InputException Refusal(HttpResponseMessage response, string fault)
    {
        if (response.StatusCode is HttpStatusCode.Unauthorized or HttpStatusCode.Forbidden)
        {
            return new InputException($"{fault}. Check the address, and its user name and password.");
        }

        bool isExplained = response.StatusCode is HttpStatusCode.BadRequest or HttpStatusCode.UnprocessableContent;
        string body = isExplained ? Encoding.UTF8.GetString(BodyOf(response)) : "";
        string complaint = TagsAndSpaces().Replace(body, " ").Trim();
        string shown = complaint.Length > LongestComplaint ? complaint[..LongestComplaint] + "…" : complaint;
        return new InputException(
            shown == "" ? $"{fault}. Check the address." : $"{fault}: '{shown}'. Check the address."
        );
    }

    private static byte[] BodyOf(HttpResponseMessage response) =>
        response.Content.ReadAsByteArrayAsync().GetAwaiter().GetResult();

    private static HttpResponseMessage FollowRedirects(HttpClient client, Uri url, Uri given)
    {
        for (int redirects = 0; redirects <= MostRedirects; redirects++)
        {
            if (url.Scheme != Uri.UriSchemeHttps && url.Scheme != given.Scheme)
            {
                throw new InputException("the server points to an address that is not https. Check the address.");
            }

            if (url.Scheme == Uri.UriSchemeHttps && !Hashes.SystemHasCryptography)
            {
                throw new PlatformNotSupportedException(
                    $"{url.Host}: https needs OpenSSL, which this machine lacks. Install libssl, or download the file and give its path."
                );
            }

            using var request = new HttpRequestMessage(HttpMethod.Get, url);
            request.Headers.Authorization = CredentialsFor(url, given);
            HttpResponseMessage response = client.SendAsync(request).GetAwaiter().GetResult();
            if ((int)response.StatusCode is not (>= 300 and < 400) || response.Headers.Location is not Uri next)
            {
                return response;
            }

            response.Dispose();
            url = new Uri(url, next);
        }

        throw new InputException("the server redirects without end. Check the address.");
    }

    /// <summary>They go only to the host and port that the user gave them for, or to that host's https.</summary>
    private static AuthenticationHeaderValue? CredentialsFor(Uri url, Uri given)
    {
        bool isSamePort = url.Port == given.Port || (url.IsDefaultPort && given.IsDefaultPort);
        if (given.UserInfo == "" || url.IdnHost != given.IdnHost || !isSamePort)
        {
            return null;
        }

        string pair = given.UserInfo.Contains(':', StringComparison.Ordinal) ? given.UserInfo : given.UserInfo + ":";
        byte[] bytes = Encoding.UTF8.GetBytes(Uri.UnescapeDataString(pair));
        return new AuthenticationHeaderValue("Basic", Convert.ToBase64String(bytes));
    }

    private static Reply Whole(HttpResponseMessage response)
    {
        byte[] body = BodyOf(response);
        long? rows = RowsPromised(response);
        ContentRangeHeaderValue? range = response.Content.Headers.ContentRange;
        bool mayBePart =
            (response.StatusCode == HttpStatusCode.PartialContent && rows is null) || range is { Unit: "bytes" };
        if (mayBePart && !(range?.From == 0 && range.Length == body.Length))
        {
            throw new InputException(
                "the server sent only a part of the file. Try later, or download it and give its path."
            );
        }

        long? limit = rows is null ? RoundEndOfRange(response) : null;
        return new Reply(response.RequestMessage!.RequestUri!, body, response.Headers)
        {
            RowsPromised = rows ?? limit + 1,
            HidesTotal = limit is not null,
        };
    }

    private static Match RangeOf(HttpResponseMessage response)
    {
        response.Content.Headers.NonValidated.TryGetValues("Content-Range", out HeaderStringValues range);
        return RangeOfRows().Match(range.ToString());
    }

    private static long? RoundEndOfRange(HttpResponseMessage response)
    {
        const int RoundNumber = 500;
        bool hasEnd = long.TryParse(
            RangeOf(response).Groups["last"].Value,
            CultureInfo.InvariantCulture,
            out long last
        );
        return hasEnd && (last + 1) % RoundNumber == 0 ? last + 1 : null;
    }

    private static long? RowsPromised(HttpResponseMessage response)
    {
        IEnumerable<string> totals = HeadersOfTotal
            .Select(name => response.Headers.TryGetValues(name, out IEnumerable<string>? values) ? values.First() : "")
            .Prepend(RangeOf(response).Groups["total"].Value);
        return totals.Max(text =>
            long.TryParse(text, CultureInfo.InvariantCulture, out long rows) ? rows : (long?)null
        );
    }

    /// <summary>A date is taken against the server's own clock, which may differ from this machine's.</summary>
    private static TimeSpan? PauseAskedFor(HttpResponseHeaders headers)
    {
        TimeSpan? untilDate = headers.RetryAfter?.Date - (headers.Date ?? DateTimeOffset.UtcNow);
        TimeSpan? pause = headers.RetryAfter?.Delta ?? untilDate;
        return pause > TimeSpan.Zero ? pause : null;
    }

    /// <summary>
    /// A server that is failing, busy or still preparing its answer may recover. Any other refusal would only be
    /// repeated.
    /// </summary>
    private static bool MayPass(HttpStatusCode status) =>
        status
            is >= HttpStatusCode.InternalServerError
                or HttpStatusCode.RequestTimeout
                or HttpStatusCode.TooManyRequests
                or HttpStatusCode.Accepted;

    /// <summary>As in "items 0-999/2500", with any unit but bytes, or none.</summary>
    [GeneratedRegex(
        @"^(?!bytes)[a-z =]*(?:[0-9]+-(?<last>[0-9]+)|\*)/(?:(?<total>[0-9]+)|\*)$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex RangeOfRows();

    [GeneratedRegex(@"(?:<[a-zA-Z/!][^<>]*>|[\s\p{C}])+")]
    private static partial Regex TagsAndSpaces();
}
