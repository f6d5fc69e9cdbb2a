/* The lexer for statements.y. Comments are skipped in a start condition of their own. */

%{
#include "statements.tab.h"
%}

%option noyywrap nounput noinput
%x COMMENT

DIGIT   [0-9]
LETTER  [A-Za-z_]

%%

"/*"                          { BEGIN(COMMENT); }
<COMMENT>"*/"                 { BEGIN(INITIAL); }
<COMMENT>.|\n                 ;

"if"                          { return IF; }
"else"                        { return ELSE; }
"while"                       { return WHILE; }
"print"                       { return PRINT; }
"=="                          { return EQUAL; }
{LETTER}({LETTER}|{DIGIT})*   { return NAME; }
{DIGIT}+                      { return NUMBER; }
[[:space:]]+                  ;
.                             { return yytext[0]; }
