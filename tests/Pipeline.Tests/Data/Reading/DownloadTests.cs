using System.Net;
using System.Net.Sockets;
using System.Text;
using FudanCcdc.Pipeline.Data.Reading;

namespace FudanCcdc.Pipeline.Tests.Data.Reading;

public sealed class DownloadTests : IDisposable
{
    private const string Table = "HTTP/1.1 200 OK\r\nContent-Length: 5\r\n\r\nhello";
    private const string Busy = "HTTP/1.1 503 Busy\r\nContent-Length: 0\r\nConnection: close\r\n\r\n";

    private static readonly Download Quick = new(100)
    {
        Timeout = TimeSpan.FromSeconds(20),
        FirstPause = TimeSpan.Zero,
    };

    private readonly TcpListener server = new(IPAddress.Loopback, 0);

    private readonly List<string> requests = [];

    public void Dispose() => server.Dispose();

    [Fact]
    public void RetriesABusyServerAndABodyCutShort() =>
        Assert.Equal("hello"u8.ToArray(), Quick.Get(Serve(Busy, Table[..^2], Table)));

    [Fact]
    public void GivesUpAfterThreeAttempts() =>
        Assert.Contains(
            "503 ServiceUnavailable, after 3 attempts",
            Assert.Throws<IOException>(() => Quick.Get(Serve(Busy, Busy, Busy, Table))).Message
        );

    [Fact]
    public void DoesNotRetryAWrongAddress() =>
        Assert.Contains(
            "404",
            Assert
                .Throws<InputException>(() => Quick.Get(Serve("HTTP/1.1 404 No\r\nContent-Length: 0\r\n\r\n", Table)))
                .Message
        );

    [Fact]
    public void StopsAtTheSizeCap() =>
        Assert.Contains(
            "more than 100 bytes",
            Assert
                .Throws<InputException>(() => Quick.Get(Serve("HTTP/1.1 200 OK\r\n\r\n" + new string('x', 500))))
                .Message
        );

    [Fact]
    public void TimesOutOnASilentServer() =>
        Assert.Contains(
            "did not arrive",
            Assert
                .Throws<IOException>(() => (Quick with { Timeout = TimeSpan.FromMilliseconds(100) }).Get(Serve()))
                .Message
        );

    [Fact]
    public void AKeyInTheAddressIsNotRecorded() =>
        Assert.EndsWith("/cases.csv", InputSource.Open(Serve(Table) + "?key=secret").Name);

    [Fact]
    public void PausesAsLongAsTheServerAsks()
    {
        List<TimeSpan> pauses = [];
        (Quick with { Pause = pauses.Add }).Get(Serve(Answer(429, "Retry-After: 7"), Table));
        Assert.Equal([TimeSpan.FromSeconds(7)], pauses);
    }

    [Fact]
    public void RefusesAPartOfAFile() =>
        Assert.Contains("only a part", Refusal(Serve(Answer(206, "Content-Range: bytes 0-4/10", "hello"))));

    [Fact]
    public void CredentialsFollowARedirectOnlyOnTheirOwnServer()
    {
        using var other = new DownloadTests();
        Uri first = Serve(Answer(302, "Location: /moved.csv"), Answer(302, $"Location: {other.Serve(Table)}"));
        Quick.Get(new Uri($"http://reader:a%40b@{first.Authority}/cases.csv"));
        Assert.Equal(
            2,
            requests.Count(request =>
                request.Contains(Convert.ToBase64String("reader:a@b"u8), StringComparison.Ordinal)
            )
        );
        Assert.DoesNotContain("Authorization", Assert.Single(other.requests));
    }

    [Fact]
    public void APasswordThatSpoilsTheAddressIsNotPrinted() =>
        Assert.DoesNotContain(
            "made",
            Assert.Throws<InputException>(() => InputSource.Open("http://reader:made#up@127.0.0.1/a.csv")).Message
        );

    [Fact]
    public void ReadsEveryPageOfASocrataTable()
    {
        Uri url = Serve(Page("n\n2\n1\n"), Page("n\n1\n2\n"), Page("n\n3\n"), Page("n\n"));
        Assert.Equal("n\n1\n2\n3\n"u8.ToArray(), Quick.Get(new Uri(url + "?$limit=2")));
        Assert.Contains("$offset=3", Uri.UnescapeDataString(requests[^1]));
    }

    [Fact]
    public void RefusesAServerThatRepeatsItsFirstPage() =>
        Assert.Contains(
            "cut short",
            Refusal(new Uri(Serve(Page("n\n1\n"), Page("n\n1\n"), Page("n\n1\n")) + "?$limit=1"))
        );

    [Fact]
    public void FollowsLinksToTheNextPage() =>
        Assert.Equal(
            "n\n1\n2\n"u8.ToArray(),
            Quick.Get(
                Serve(
                    Answer(200, "Link: <?page=2>; rel=\"next\"", "n\n1"),
                    Answer(200, "Link: <?page=1>; rel=prev", "n\n2")
                )
            )
        );

    [Fact]
    public void AsksAgainForAPageThatIsStillBeingMade() =>
        Assert.Equal(
            "n\n1\n2\n"u8.ToArray(),
            Quick.Get(Serve(Linking("n\n1"), Answer(202, "Retry-After: 0"), Page("n\n2")))
        );

    [Theory]
    [InlineData("<html>Try later</html>")]
    [InlineData("<html>\nTry later\n</html>")]
    public void RefusesAPageThatIsNoPartOfTheTable(string page) =>
        Assert.Contains("cut short", Refusal(Serve(Linking("n\n1"), Page(page))));

    [Theory]
    [InlineData(200, "X-Total-Count: 3")]
    [InlineData(200, "Content-Range: 0-1/3")]
    [InlineData(206, "Content-Range: items 0-1/3")]
    public void HoldsAServerToTheRowsThatItPromises(int status, string header)
    {
        Uri url = Serve(Answer(status, header, "n\n1\n2\n"), Answer(status, header, "n\n1\n2\n3\n"));
        Assert.Contains("has 3 rows, and gave 2", Refusal(url));
        Assert.Equal("n\n1\n2\n3\n"u8.ToArray(), Quick.Get(url));
    }

    [Theory]
    [InlineData("\"last next\"")]
    [InlineData("\"next last\"")]
    [InlineData("next")]
    public void FindsNextAmongALinksRelations(string relations) =>
        Assert.Equal("n\n1\n2\n"u8.ToArray(), Quick.Get(Serve(Linking("n\n1", relations), Page("n\n2"))));

    [Theory]
    [InlineData("n\n1", "")]
    [InlineData("""[{"n":1}]""", """[{"message":"later"}]""")]
    public void ALinkedPageThatIsBlankOrAComplaintIsRefused(string first, string second) =>
        Assert.Contains("do not fit", Refusal(Serve(Linking(first, "'next'"), Page(second))));

    [Fact]
    public void AChainThatStopsBeforeItsLastPageIsRefused() =>
        Assert.Contains("do not fit", Refusal(Serve(Linking("n\n1", "last"), Page("n\n3"))));

    [Fact]
    public void JoinsPagesOfJson() =>
        Assert.Equal(
            """[{"n":1},{"n":2}]"""u8.ToArray(),
            Quick.Get(Serve(Linking("""[{"n":1}]"""), Page("""[{"n":2}]""")))
        );

    [Fact]
    public void ShowsWhyAQueryWasRefused() =>
        Assert.Contains("'No such column: day'", Refusal(Serve(Answer(400, "X: y", "<p>No such\ncolumn: day</p>"))));

    [Fact]
    public void AComparisonInThatIsNoTag() =>
        Assert.Contains("n < 5 and m > 2", Refusal(Serve(Answer(400, "X: y", "n < 5 and m > 2"))));

    private static string Linking(string body, string relations = "next") =>
        Answer(200, $"Link: <?page=2>; rel={relations}", body);

    private static string Refusal(Uri url) => Assert.Throws<InputException>(() => Quick.Get(url)).Message;

    private static string Page(string rows) => Answer(200, "X-SODA2-Fields: [\"n\"]", rows);

    private static string Answer(int status, string header, string body = "") =>
        $"HTTP/1.1 {status} Reply\r\n{header}\r\nContent-Length: {body.Length}\r\nConnection: close\r\n\r\n{body}";

    private Uri Serve(params string[] replies)
    {
        server.Start();
        _ = Task.Run(async () =>
        {
            foreach (string reply in replies)
            {
                using Socket client = await server.AcceptSocketAsync();
                var request = new byte[4096];
                int length = await client.ReceiveAsync(request);
                requests.Add(Encoding.ASCII.GetString(request, 0, length));
                await client.SendAsync(Encoding.ASCII.GetBytes(reply));
            }
        });
        return new Uri($"http://{server.LocalEndpoint}/cases.csv");
    }
}
