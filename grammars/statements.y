/* A yacc file with its flex lexer: precedence, a mid-rule action and recovery by an error rule. */

%{
#include <stdio.h>

int yylex(void);
static void yyerror(const char *message) { fprintf(stderr, "%s\n", message); }
static int depth;
%}

%token NAME NUMBER
%token IF "if" ELSE "else" WHILE "while" PRINT "print"
%token EQUAL "=="

/* An else belongs to the nearest if. */
%precedence THEN
%precedence "else"

%nonassoc '<' "=="
%left '+' '-'
%left '*' '/'
%precedence NEGATION

%%

program
    : statements
    ;

statements
    : %empty
    | statements statement
    ;

statement
    : NAME '=' expr ';'
    | "print" expr ';'
    | "if" '(' expr ')' statement %prec THEN
    | "if" '(' expr ')' statement "else" statement
    | "while" '(' expr ')' statement
    | '{' { depth++; } statements '}' { printf("closed a block at depth %d\n", depth--); }
    | error ';' { yyerrok; }
    ;

expr
    : expr '<' expr
    | expr "==" expr
    | expr '+' expr
    | expr '-' expr
    | expr '*' expr
    | expr '/' expr
    | '-' expr %prec NEGATION
    | '(' expr ')'
    | NAME
    | NUMBER
    ;

%%

int main(void) { return yyparse() || yynerrs; }
