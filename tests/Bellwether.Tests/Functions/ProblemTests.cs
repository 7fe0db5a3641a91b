using Bellwether.Functions.Http;
using Microsoft.AspNetCore.Http;

namespace Bellwether.Tests.Functions;

public sealed class ProblemTests
{
    [Fact]
    public void A_known_fault_keeps_its_status_and_words_however_deep_in_parallel_work_it_arose()
    {
        var wrapped = new AggregateException(new AggregateException(BellwetherException.BadData("It is damaged.")));

        var answer = Problems.From(wrapped, new DefaultHttpContext());

        var problem = Assert.IsAssignableFrom<IValueHttpResult<Problem>>(answer).Value!;
        Assert.Equal((422, "It is damaged."), (problem.Status, problem.Detail));
    }
}
