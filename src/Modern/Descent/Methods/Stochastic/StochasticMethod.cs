namespace Descent;

/// <summary>A method that uses measured values only, which may be noisy.</summary>
public abstract record StochasticMethod : Method
{
    private protected StochasticMethod()
    {
    }
}
