//! Well-known MATLAB functions that fts lacks, and what to use instead.

use crate::base::Error;

/// Names, separated by spaces; why they are not there; what to do.
const MISSING: &[(&str, &str, &str)] = &[
    (
        "i j complex angle fft ifft",
        "complex numbers are not supported",
        "every number is a real double; a variable of that name must be set first",
    ),
    (
        "typecast idivide",
        "every number is a double, whatever made it",
        "fix(a ./ b) divides as integers do; fread and fwrite read and write other types",
    ),
    (
        "fetch yahoo bloomberg blp fred google quandl reuters history urlread urlwrite webread websave hist_stock_data database",
        "fts never touches the network",
        "download a file and read it with readfts, or pipe it in: curl URL | fts -e \"ts = readfts('-')\"",
    ),
    (
        "system unix dos mex edit open winopen web",
        "fts never starts another program",
        "run it from the shell, and pass files or a pipe",
    ),
    (
        "timeseries dataset",
        "this older container is not supported",
        "use a timetable or a series (fints) for dated columns, or a table",
    ),
    (
        "pattern digitsPattern lettersPattern whitespacePattern alphanumericsPattern wildcardPattern regexpPattern",
        "pattern objects are not supported",
        "regexp and regexprep take regular expressions",
    ),
    (
        "garch egarch gjr garchfit garchset garchsim garchpred garchinfer ugarch arima varm estimate forecast infer simulate \
         adftest kpsstest archtest lbqtest jcitest egcitest pptest vratiotest aicbic vgxset vgxvarx garchdisp sde gbm",
        "the Econometrics Toolbox is not part of fts",
        "movstd gives a rolling volatility; fit a model by least squares with \\ or regress, or by likelihood with fminsearch",
    ),
    (
        "Portfolio portopt frontcon portalloc portcons quadprog linprog fmincon fminunc lsqnonlin lsqcurvefit lsqlin optimoptions",
        "constrained optimisers are not part of fts",
        "fminsearch minimises without constraints; cov and \\ give closed-form weights",
    ),
    (
        "fitlm stepwiselm stepwisefit regstats robustfit glmfit nlinfit fitdist",
        "model objects are not supported",
        "regress and \\ give least-squares fits",
    ),
    (
        "ftstool ftsgui uicontrol uimenu uitable uitab uiimport uigetdir uigetfile uiputfile inputdlg msgbox questdlg waitbar menu guidata ginput",
        "fts has no window system",
        "chartfts is an interactive chart in the terminal, and input asks a question",
    ),
    (
        "surf mesh plot3 contour pie bar3 scatter3 boxplot qqplot normplot kagi renko linebreak pointfig",
        "this kind of chart is not supported",
        "help plot lists what there is; writefts exports the data",
    ),
    (
        "histfit ksdensity",
        "fitted densities are not supported",
        "draw histogram(x, 'Normalization', 'pdf'), and over it normpdf with the parameters from normfit",
    ),
    (
        "jbtest lillietest kstest kstest2 chi2gof ttest2 anova1 ranksum",
        "of the statistical tests there is only ttest",
        "skewness, kurtosis, ecdf, tcdf, fcdf and chi2cdf give the statistics and their p-values",
    ),
    (
        "cdf pdf icdf random makedist",
        "distributions are not chosen by name",
        "call normcdf, normpdf, norminv, normrnd or their like",
    ),
    (
        "trnd chi2rnd exprnd gamrnd binornd poissrnd randsample datasample bootstrp",
        "this kind of random draw is not supported",
        "put rand through an inverse, as in tinv(rand(n, 1), df); randi and randperm pick rows",
    ),
    (
        "pca princomp pcacov",
        "principal components are not built in",
        "[V, D] = eig(cov(X)) gives them, the largest last",
    ),
    (
        "smooth smoothdata medfilt1 sgolayfilt filtfilt",
        "this smoother is not supported",
        "use smoothts, movmean, movmedian or filter",
    ),
    ("xcorr xcov", "the Signal Processing Toolbox is not part of fts", "use crosscorr or autocorr"),
    (
        "spline pchip ppval interp2",
        "of the interpolators there is only interp1",
        "use interp1(x, y, xq, 'spline') or 'pchip'",
    ),
    (
        "blsprice blsdelta blsimpv blkprice binprice bndprice bndyield cfdates irr xirr pvvar fvvar pvfix fvfix payper",
        "the pricing of options, bonds and cash flows is not part of fts",
        "normcdf, yearfrac and fzero are there to write the formula with",
    ),
    (
        "inforatio portalpha portvrisk emaxdrawdown lpm periodicreturns totalreturnprice",
        "this part of the Financial Toolbox is not in fts",
        "see sharpe, maxdrawdown, periodret, adjprices, portstats and norminv",
    ),
    (
        "wrkdydif datewrkdy daysadd nweekdate lweekdate thirdwednesday nyseclosures createholidays \
         days252bus days360e days360isda days360psa datedisp datefind",
        "this part of the Financial Toolbox is not in fts",
        "see busdays, busdate, holidays, weekday, addtodate, daysdif and datestr",
    ),
    (
        "fintsver ftsold2new ftsnew2old",
        "there is only one version of a series",
        "leave the call out: a series needs no converting",
    ),
    (
        "inputname",
        "a function cannot learn the names of its arguments",
        "pass the name as text, or keep it in ts.desc",
    ),
    ("combnk", "the Statistics Toolbox is only partly in fts", "use nchoosek"),
    ("onCleanup", "objects with destructors are not supported", "clean up after try ... catch ... end"),
    (
        "ver verLessThan license matlabroot userpath",
        "this is not MATLAB",
        "exist('name') tells whether a function is there, and pwd where the script runs",
    ),
    ("inline", "inline functions are not supported", "write an anonymous function, as in @(x) x.^2"),
    ("keyboard dbstop", "there is no debugger", "fts -i FILE leaves the script's variables at a prompt"),
    (
        "diary evalc",
        "output cannot be captured from inside",
        "redirect it in the shell, or write with fopen and fprintf",
    ),
    (
        "parpool matlabpool spmd",
        "there are no workers",
        "parfor runs as a plain for; run one fts for each file to use more cores",
    ),
    ("printf puts fputs fdisp", "it is Octave's, not MATLAB's", "use fprintf or disp"),
    (
        "endif endfor endwhile endfunction endswitch end_try_catch",
        "it is Octave's, not MATLAB's",
        "close every block with end",
    ),
];

pub fn cause_and_advice(name: &str) -> Option<(&'static str, &'static str)> {
    let entry = MISSING.iter().find(|(names, ..)| names.split_whitespace().any(|own| own == name));
    entry.map(|&(_, cause, advice)| (cause, advice))
}

pub fn explain(name: &str) -> Option<Error> {
    let (cause, advice) = cause_and_advice(name)?;
    Some(Error::new("MATLAB:UndefinedFunction", format!("'{name}' is undefined: {cause}")).hint(advice))
}

#[cfg(test)]
mod tests {
    #[test]
    fn nothing_that_exists_is_called_missing() {
        let builtins = crate::builtins::topics().flat_map(|topic| topic.builtins());
        let both: Vec<_> =
            builtins.map(|builtin| builtin.name).filter(|name| super::explain(name).is_some()).collect();
        // Only its form for a series exists.
        assert_eq!(both, ["fetch"]);
    }
}
